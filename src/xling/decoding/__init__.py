"""Tree algorithms over arc scores."""
