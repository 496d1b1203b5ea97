"""Ways to find a maximum or a posterior: closed forms, quadrature, and many samples at once."""
