"""The exact posterior of one or two parameters, under any law."""
