"""This project's own study: the network, and the two kinds of parser together."""
