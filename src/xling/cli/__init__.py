"""The `xling` command."""
