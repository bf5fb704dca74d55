"""Ways to carry source parsers over to a target language."""
