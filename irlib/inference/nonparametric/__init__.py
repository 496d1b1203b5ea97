"""Estimates and tests that assume no law."""
