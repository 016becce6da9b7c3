"""The Your city page."""
