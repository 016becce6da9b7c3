"""The numbers on the Map page."""
