"""Starting a run and its jobs: checking what was asked for, progress, and the warm process."""
