"""What the `xling` command does, as functions. The package's top level exports them."""
