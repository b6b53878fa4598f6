"""A linguist's part: the page and the sheet to correct in, and the way back from them."""
