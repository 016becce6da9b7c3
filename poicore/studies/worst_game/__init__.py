"""The search for the game in which a mechanism does worst, which three pages offer."""
