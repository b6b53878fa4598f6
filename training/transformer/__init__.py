"""Training the adapter and the head of the transformer engine."""
