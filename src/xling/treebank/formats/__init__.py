"""The file formats that text comes in."""
