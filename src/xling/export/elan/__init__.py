"""Trees as tiers of an ELAN file, beside the recording."""
