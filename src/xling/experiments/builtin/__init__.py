"""The study of the built-in parser, on languages that it was never trained on."""
