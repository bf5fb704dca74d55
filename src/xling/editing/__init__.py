"""`Editor`: a text, its corrections, their history and their storage."""
