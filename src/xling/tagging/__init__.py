"""Predicting missing tags, and splitting plain text."""
