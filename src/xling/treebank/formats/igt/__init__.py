"""Interlinear glossed text: the shared model, the choice of fields, and one module a format."""
