"""Ways of finding equilibria, shared by the mechanisms."""
