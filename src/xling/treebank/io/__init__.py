"""A user's document: its encoding, its streams, and the repair of its cells and comments."""
