"""What is read off a word: morphology, glosses, shapes and affixes; and tag n-grams."""
