"""The exponentiated inverse Rayleigh law, whose shape does more than spread ln T."""

from dataclasses import dataclass

import numpy as np

from irlib.errors import InputError
from irlib.model.laws.base import Law
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.quadrature import adaptive_grid
from irlib.numerics.special import log_failed, loglog_complement
from irlib.validation import validate_between


@dataclass(frozen=True, kw_only=True)
class ExponentiatedInverseRayleigh(Law):
    """The exponentiated inverse Rayleigh law, R(t) = (1 - exp(-(σ/t)²))^α.

    Parameters
    ----------
    shape : float or ndarray
        α, above 0. Shape 1 is the inverse Rayleigh law.
    scale : float or ndarray
        σ, above 0, in the unit of time.

    Raises
    ------
    InputError
        If a parameter is not a finite number above 0.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.ExponentiatedInverseRayleigh(shape=2, scale=100)
    >>> print(f"{law.reliability(100):.3f}")
    0.400
    """

    shape: Real
    scale: Real

    def _log_z(self, x: Real) -> Real:
        return 2 * (np.log(self.scale) - x)

    def _log_density(self, x: Real) -> Real:
        y = self._log_z(x)
        log_r = log_failed(y)  # y - log_r is taken first, as the two may be huge and equal
        return (y - log_r) - np.exp(y) + self.shape * log_r + np.log(2 * self.shape)

    def _log_hazard(self, x: Real) -> Real:
        y = self._log_z(x)
        return (y - log_failed(y)) - np.exp(y) + np.log(2 * self.shape)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return np.log(self.shape) + loglog_complement(self._log_z(x))

    def _log_time(self, y: Real) -> Real:
        return np.log(self.scale) - loglog_complement(y - np.log(self.shape)) / 2

    @property
    def _tail_index(self) -> Real:
        return 2 * self.shape

    @quietly()
    def moment(self, order: float) -> float:
        """E T^order, which is infinite from order 2α.

        Parameters
        ----------
        order : float
            The power of the lifetime.

        Returns
        -------
        float
            The moment, or infinity.

        Examples
        --------
        >>> import irlib
        >>> law = irlib.ExponentiatedInverseRayleigh(shape=2, scale=1)
        >>> print(f"{law.moment(2):.4f}", law.moment(4))
        1.3863 inf
        """
        order = validate_between("The order", order, -np.inf)
        if np.size(self.shape) > 1 or np.size(self.scale) > 1:
            raise InputError("A moment needs one `shape` and one `scale`. Ask for each in turn.")
        if order >= 2 * self.shape:
            return np.inf
        return np.exp(
            adaptive_grid(lambda x: order * x + self._log_density(x), np.log(self.scale)).log_total
        )
