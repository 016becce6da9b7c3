"""The questions that the pages and the command line put to the solver."""
