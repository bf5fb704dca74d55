"""Families of setups that belong to no paper. Put yours here."""
