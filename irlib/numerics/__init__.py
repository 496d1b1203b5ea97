"""Special functions, quadrature, roots and maxima. Nothing here knows of lifetimes."""
