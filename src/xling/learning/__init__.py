"""Adapting the built-in parser to corrections, and choosing what to correct."""
