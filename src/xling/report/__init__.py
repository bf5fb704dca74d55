"""The report: claims, tables and figures, beside the papers' numbers."""
