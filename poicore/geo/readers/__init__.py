"""PoI and route files."""
