"""Closed forms and fast paths for the exponentiated law alone."""
