"""Correcting a text from its start, simulated from gold trees, while a parser learns."""
