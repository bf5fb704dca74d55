"""The built-in tagger of glosses: parts of speech for a glossed text in any language."""
