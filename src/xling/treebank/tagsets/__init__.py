"""UD's tags, other names for them, Prague's, and the user's mapping."""
