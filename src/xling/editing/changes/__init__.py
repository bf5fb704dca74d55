"""What the user can do to one sentence."""
