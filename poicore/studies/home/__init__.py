"""The numbers on the home page, the Sandbox, beyond those of `studies/comparison.py`."""
