"""Rosa (2015), the overview of that work."""
