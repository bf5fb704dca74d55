"""The target `projection_ratio`: projected transfer over more and more plain parallel text."""
