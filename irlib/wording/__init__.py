"""Sentences from plain values. Nothing here computes."""
