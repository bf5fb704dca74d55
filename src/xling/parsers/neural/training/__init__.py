"""Training the network from treebanks. Only this needs PyTorch."""
