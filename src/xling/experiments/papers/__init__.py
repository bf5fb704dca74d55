"""One folder a paper: its setups, tables, claims and published figures."""
