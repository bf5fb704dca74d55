"""Sheets of treebanks, and finding or downloading their files."""
