"""The one family of the wide study."""
