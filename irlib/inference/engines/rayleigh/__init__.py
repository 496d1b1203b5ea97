"""Closed forms and fast paths for the inverse Rayleigh law alone."""
