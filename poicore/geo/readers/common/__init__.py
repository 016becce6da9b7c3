"""What the formats and the steps all share. Nothing here imports any of them."""
