"""Quadrature over a plane, slice by slice: where the nodes go, and what they give."""
