"""Parsers: a corpus goes in, heads come out."""
