"""Trees drawn on a page."""
