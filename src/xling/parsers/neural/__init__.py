"""The built-in parser: one network, told about a language by the statistics of its text."""
