"""Routes and places on the ground, and how they become a game."""
