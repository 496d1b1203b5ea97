"""Inference under any law for many samples at once, which run along the last axis."""
