"""The numbers on The paper: its claims tested, and its experiments run again."""
