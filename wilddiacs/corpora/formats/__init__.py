"""A reader for each format of corpus, and the parsing that they share."""
