"""A study's results as figures, tables and LaTeX."""
