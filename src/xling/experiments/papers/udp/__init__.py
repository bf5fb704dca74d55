"""Martínez Alonso et al. (2017), *Parsing Universal Dependencies without training*."""
