"""The built-in parser: one network over tags, told about a language by its tag statistics."""
