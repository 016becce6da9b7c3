"""What the text of one cell means: a number, or a whole position. Several steps need this."""
