"""Making model labels: choose words, put them on sheets, and merge the answers."""
