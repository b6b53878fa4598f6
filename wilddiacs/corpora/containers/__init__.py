"""Archives and compression: from the stored bytes to the files inside them."""
