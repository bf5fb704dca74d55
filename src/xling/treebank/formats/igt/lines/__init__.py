"""Interlinear text in lines that stand one under another: how they line up, and formats of such."""
