"""Slow, plain versions of the inference, which share no code with the library."""

import numpy as np
from scipy import integrate, optimize, special, stats

from irlib import Lifetimes

INF = np.inf
EXACT = Lifetimes.from_times([0.62, 0.81, 0.94, 1.1, 1.35, 1.7, 2.4, 5.2])
CENSORED = Lifetimes.from_times([0.7, 0.9, 1.2, 1.6, 1.0, 2.0], failed=[1, 1, 1, 1, 0, 0])
GROUPED = Lifetimes.from_intervals([0, 0.8, 1.2, 2], [0.8, 1.2, 2, INF], counts=[3, 5, 4, 3])
FUZZY = Lifetimes.from_fuzzy(
    [[0, 0, 0.5, 1], [0.5, 1, 1, 2], [1, 2, 2, 4], [2, 4, INF, INF], [0, 1, 1.5, 3]],
    counts=[2, 5, 3, 1, 1],
)
MIXED = EXACT + CENSORED + GROUPED + FUZZY
SAMPLES = {"exact": EXACT, "censored": CENSORED, "grouped": GROUPED, "fuzzy": FUZZY, "mixed": MIXED}

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(80)


def draw(size, *, seed, shape=1.0, scale=1.0):
    """Exponentiated inverse Rayleigh lifetimes, by inverting the definition."""
    u = np.random.default_rng(seed).random(size)
    return scale / np.sqrt(-np.log1p(-(u ** (1 / shape))))


def stopped(times, end):
    return Lifetimes.from_times(np.minimum(times, end), failed=times <= end)


def in_unit(data, unit):
    corners = np.array([data.a, data.b, data.c, data.d]).T
    return Lifetimes.from_fuzzy(corners * unit, counts=data.counts)


class Exponentiated:
    """The law with the methods of a frozen SciPy distribution. Shape 1 is the plain law."""

    def __init__(self, shape, scale):
        self.shape, self.scale = shape, scale

    def sf(self, t):
        return (-np.expm1(-((self.scale / t) ** 2))) ** self.shape

    def pdf(self, t):
        z = (self.scale / t) ** 2
        return 2 * self.shape * z / t * np.exp(-z) * (-np.expm1(-z)) ** (self.shape - 1)

    def ppf(self, p):
        return self.scale / np.sqrt(-np.log1p(-((1 - p) ** (1 / self.shape))))


FAMILIES = {
    "eir": Exponentiated,
    "inverse-weibull": lambda shape, scale: stats.invweibull(shape, scale=scale),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda shape, scale: stats.lognorm(shape, scale=scale),
    "log-logistic": lambda shape, scale: stats.fisk(shape, scale=scale),
}


@np.errstate(all="ignore")
def log_likelihood(data, law):
    """Row by row. The law's parameters may be arrays whose last axis has length 1."""

    def mean_sf(low, high):
        if low == high:
            return law.sf(np.array([low]))[..., 0]
        return law.sf(low + (high - low) * (_NODES + 1) / 2) @ _WEIGHTS / 2

    total = 0.0
    for a, b, c, d, count in zip(data.a, data.b, data.c, data.d, data.counts, strict=True):
        chance = law.pdf(np.array([a]))[..., 0] if a == d else mean_sf(a, b) - mean_sf(c, d)
        total = total + count * np.log(np.maximum(chance, 0))
    return total


def rate_log_likelihood(data, rate):
    return log_likelihood(data, Exponentiated(1, np.sqrt(rate)[..., None]))


def best_rate(data):
    found = optimize.minimize_scalar(
        lambda u: -rate_log_likelihood(data, np.exp(u)), bounds=(-4, 4), options={"xatol": 1e-10}
    )
    return np.exp(found.x)


def best_law(data, family, start=(1.5, 1.2)):
    """The shape, the scale and the log-likelihood there, by the simplex method."""
    found = optimize.minimize(
        lambda x: -log_likelihood(data, FAMILIES[family](*np.exp(x))),
        np.log(start),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-11},
    )
    return *np.exp(found.x), -found.fun


class RatePosterior:
    """The posterior of λ on a fine, even grid in ln λ."""

    def __init__(self, data, prior, *, lowest=-16, highest=6):
        self.data, self.kernel = data, prior.kernel
        self.u = np.linspace(lowest, highest, 2001)
        self.rate = np.exp(self.u)
        logs = self.log_density(self.u)
        self.log_total = special.logsumexp(logs) + np.log(self.u[1] - self.u[0])
        self.weights = special.softmax(logs)

    def log_density(self, u):
        a0, b0 = self.kernel
        return rate_log_likelihood(self.data, np.exp(u)) + a0 * u - b0 * np.exp(u)

    def cdf(self, rate):
        def density(u):
            return np.exp(self.log_density(u) - self.log_total)

        return integrate.fixed_quad(density, self.u[0], np.log(rate), n=300)[0]


def least_expected_loss(loss, values, weights):
    """The estimate found by direct search over weighted values of the quantity."""
    values, weights = values[weights > 0], weights[weights > 0]
    centre = weights @ np.log(values)

    def log_risk(x):
        return special.logsumexp(np.log(weights) + loss.log(np.exp(centre + x), values))

    found = optimize.minimize_scalar(log_risk, bounds=(-1.5, 1.5), options={"xatol": 1e-9})
    return np.exp(centre + found.x)
