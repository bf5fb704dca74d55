"""Dependency parsing for languages that have no treebank."""
