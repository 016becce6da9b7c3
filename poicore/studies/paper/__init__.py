"""The numbers on the page about the paper: its claims tested, and its experiments run again."""
