"""The page about the paper: its claims, and its experiments."""
