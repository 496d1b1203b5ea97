"""Competing modes of failure: what each does to the whole unit."""
