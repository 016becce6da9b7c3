"""The function that checks each of the claims in `studies/paper/claims.py`."""
