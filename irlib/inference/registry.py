"""The registry of models. Pages, flags, plots and the report offer whatever is listed here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from irlib.errors import InputError
from irlib.inference.base import MLE, ClosedForm, Family, Priors
from irlib.inference.cache import cached
from irlib.inference.diagnostics import nulls
from irlib.inference.engines import weibull
from irlib.inference.engines.exponentiated import posterior as exponentiated
from irlib.inference.engines.exponentiated.mle import ExponentiatedLikelihood
from irlib.inference.engines.rayleigh import posterior as rayleigh
from irlib.inference.engines.rayleigh.mle import rate_likelihood
from irlib.inference.likelihood import Observations
from irlib.inference.mle import ProfileLikelihood
from irlib.model import laws
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.quantities import Mean, Quantity, Rate, Scale, Shape, Theta
from irlib.numerics.arrays import Array
from irlib.text import number, quoted, sentence_case
from irlib.validation import validate_between

AUTO = "auto"
"""In place of a model's name, this asks for the automatic choice."""
AVERAGE = "average"
"""And this for the average over laws."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A law with its names. The fields after `formula` are all optional."""

    name: str
    title: str
    law: type[laws.Law]
    formula: str
    """R(t) in LaTeX."""
    nickname: str = ""
    symbols: Mapping[str, str] = field(default_factory=dict)
    """The letters that the formula uses for the shape and the scale."""
    labels: Mapping[Quantity, str] = field(default_factory=dict)
    """The names that quantities go by under this law alone."""
    parameters: tuple[Quantity, ...] = (Shape(), Scale())
    shape: float | None = None
    """The shape, if the model fixes it."""
    takes_scale: bool = False
    """Whether the scale may be given. Every quantity must then fall as the shape rises."""
    special_cases: Mapping[float, str] = field(default_factory=dict)
    """The models that this one becomes at some known shapes."""
    likelihood: Callable[[Lifetimes, Family], MLE] = ProfileLikelihood
    closed_form: Callable[[Lifetimes, Family, Priors], ClosedForm | None] | None = None
    sensitive_to_minimum: bool = False
    """Whether the fit rests on Σ 1/t², so that one early failure can decide it."""
    shortcut: Callable[[Observations, laws.Scaled], Array | None] | None = None
    """A quicker log-likelihood, for the samples that allow one."""
    approximates: bool = False
    """Whether Tierney-Kadane is offered."""
    anderson_darling: Callable[[int, Family, laws.Law], Array | None] | None = None
    """The null law of A² for complete samples. Without it they get the smooth test."""
    cost: float = 1.0
    """How long a value of the law takes, relative to the Weibull's."""

    @property
    def short_title(self) -> str:
        """For menus and legends."""
        return sentence_case(self.nickname or self.title)

    def family(self, shape: float | None = None, scale: float | None = None) -> Family:
        """The model's laws that have any known `shape` or `scale`."""
        if shape is not None:
            if self.shape is not None:
                raise InputError(
                    f"The {self.title} model has no `shape` to set. Choose one that has, such as "
                    "weibull."
                )
            if scale is not None:
                raise InputError("A known `shape` and `scale` leave nothing to estimate. Give one.")
            shape = validate_between("The `shape`", shape, 1e-6, 1e100)
        if scale is not None:
            if not self.takes_scale:
                names = " or ".join(m.name for m in MODELS.values() if m.takes_scale)
                raise InputError(
                    f"A known `scale` does not apply to the {self.title} model. "
                    f"Choose model {names}."
                )
            scale = validate_between("The scale", scale, SHORTEST, LONGEST)
        return Family(self.law, self.shape or shape, scale, self.shortcut)

    def describe(self, family: Family) -> str:
        """The title, with any parameter that was given."""
        known = {"shape": None if self.shape else family.shape, "scale": family.scale}
        given = [f" (known {name} {number(value)})" for name, value in known.items() if value]
        return "".join([self.title, *given])

    def label(self, quantity: Quantity) -> str:
        """The quantity's name for people, with this model's letter for it."""
        if quantity in self.labels:
            return self.labels[quantity]
        symbol = self.symbols.get(quantity.name)
        return f"{quantity.name.capitalize()} {symbol}" if symbol else quantity.label

    def at_shape(self, shape: float | None) -> "Model":
        """The model that does the computing at a known shape."""
        return MODELS.get(self.special_cases.get(shape or 0, ""), self)


RAYLEIGH = Model(
    name="ir",
    title="inverse Rayleigh",
    law=laws.InverseRayleigh,
    formula=r"R(t) = 1 - e^{-1/(\theta t^2)}",
    parameters=(Theta(), Rate()),
    shape=2.0,
    likelihood=rate_likelihood,
    closed_form=rayleigh.closed_form,
    sensitive_to_minimum=True,
    approximates=True,
    anderson_darling=nulls.extreme_value,
)
EXPONENTIATED = Model(
    name="eir",
    title="exponentiated inverse Rayleigh",
    law=laws.ExponentiatedInverseRayleigh,
    formula=r"R(t) = \left(1 - e^{-(\sigma/t)^2}\right)^\alpha",
    nickname="exponentiated",
    symbols={"shape": "α", "scale": "σ"},
    sensitive_to_minimum=True,
    takes_scale=True,
    cost=2.3,
    likelihood=ExponentiatedLikelihood,
    closed_form=exponentiated.closed_form,
    anderson_darling=nulls.exponentiated,
)
INVERSE_WEIBULL = Model(
    name="inverse-weibull",
    title="inverse Weibull",
    law=laws.InverseWeibull,
    formula=r"R(t) = 1 - e^{-(\sigma/t)^\beta}",
    symbols={"shape": "β", "scale": "σ"},
    special_cases={2.0: RAYLEIGH.name},
    anderson_darling=nulls.extreme_value,
)
WEIBULL = Model(
    name="weibull",
    title="Weibull",
    law=laws.Weibull,
    formula=r"R(t) = e^{-(t/\eta)^\beta}",
    symbols={"shape": "β", "scale": "η"},
    likelihood=weibull.likelihood,
    shortcut=weibull.log_likelihood,
    anderson_darling=nulls.extreme_value,
)
LOGNORMAL = Model(
    name="lognormal",
    title="lognormal",
    law=laws.Lognormal,
    formula=r"R(t) = \Phi\left(\ln(m/t) / s\right)",
    symbols={"shape": "s", "scale": "m"},
    anderson_darling=nulls.normal,
)
LOG_LOGISTIC = Model(
    name="log-logistic",
    title="log-logistic",
    law=laws.LogLogistic,
    formula=r"R(t) = 1 / \left(1 + (t/m)^\beta\right)",
    symbols={"shape": "β", "scale": "m"},
)
EXPONENTIAL = Model(
    name="exponential",
    title="exponential",
    law=laws.Weibull,
    formula=r"R(t) = e^{-t/\eta}",
    symbols={"scale": "η"},
    labels={Mean(): "Mean life (MTBF)"},
    parameters=(Scale(),),
    shape=1.0,
    likelihood=weibull.likelihood,
    shortcut=weibull.log_likelihood,
    anderson_darling=nulls.extreme_value,
)
AUTO_CANDIDATES = (RAYLEIGH, EXPONENTIATED, INVERSE_WEIBULL, WEIBULL, LOGNORMAL)
"""The laws that `auto` chooses among, and whose AIC can reject another. A new law is not one."""
AVERAGED = {WEIBULL: 3, LOGNORMAL: 1, LOG_LOGISTIC: 1, INVERSE_WEIBULL: 1}
"""The laws of the average, with their prior weights. The last three share a long right tail."""
MODELS = {m.name: m for m in (*AUTO_CANDIDATES, LOG_LOGISTIC, EXPONENTIAL)}


def model_named(name: object, *, or_else: tuple[str, ...] = ()) -> Model:
    """`or_else` lists any other names that the caller takes."""
    if not (isinstance(name, str) and name in MODELS):
        names = ", ".join([*MODELS, *or_else])
        raise InputError(f"There is no `model` called {quoted(name)}. Choose from {names}.")
    return MODELS[name]


@cached
def maximum(data: Lifetimes, model: Model, family: Family) -> MLE:
    """The likelihood of one of the model's families, kept with the data."""
    special = model.at_shape(family.shape)
    return special.likelihood(data, family if special is model else special.family())
