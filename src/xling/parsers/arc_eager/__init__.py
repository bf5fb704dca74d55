"""The arc-eager beam parser of McDonald, Petrov and Hall (2011), section 2.2."""
