"""UDP, the training-free parser of Martínez Alonso et al. (2017)."""
