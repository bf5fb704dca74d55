"""Opening and saving the treebank, with its source and its log."""
