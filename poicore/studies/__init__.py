"""The numbers that the pages and the command line ask of the solver, in a folder for each page.

`comparison.py` and `worst_game/` serve several pages.
"""
