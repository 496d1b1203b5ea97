"""Monte Carlo comparisons of estimators, with exact values beside them where those exist."""
