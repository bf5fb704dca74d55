"""Learning from each sentence as it is checked, and drafting with what has been learnt."""
