"""Studies: a collection of treebanks, its settings, and the setups that run on each target."""
