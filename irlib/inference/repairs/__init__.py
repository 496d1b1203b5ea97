"""Systems that are repaired and go on: the mean cumulative function, and the power law."""
