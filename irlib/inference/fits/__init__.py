"""The kinds of fit. Each supplies a maximum and a posterior, and `Fit` does the rest."""
