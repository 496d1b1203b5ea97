"""The ways in which life may depend on a column, for the `terms` of `irlib.fit`."""

from irlib.model.terms import Arrhenius, Factor, Linear, Power, Term

__all__ = ["Arrhenius", "Factor", "Linear", "Power", "Term"]
