"""A pretrained encoder, adapted to choose among the readings that the default engine offers."""
