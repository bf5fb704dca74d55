"""Training the network, in NumPy."""
