"""A second pass over case and state, after Shahrour, Khalifa and Habash (2015)."""
