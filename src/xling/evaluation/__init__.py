"""Attachment scores and significance."""
