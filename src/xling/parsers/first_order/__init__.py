"""The first-order, non-projective parser of McDonald et al. (2005), set up as MSTperl."""
