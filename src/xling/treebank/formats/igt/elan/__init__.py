"""ELAN's files and exports: tiers, their speakers, and the sentences that they make."""
