"""Workbooks and delimited files: their headers, and their rows as sentences."""
