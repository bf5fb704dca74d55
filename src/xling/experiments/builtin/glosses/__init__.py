"""Training and measuring the built-in tagger of glosses."""
