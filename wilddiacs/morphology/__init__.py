"""The Buckwalter tables, and the analyzer that reads a word as prefix, stem and suffix."""
