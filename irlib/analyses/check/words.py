"""Whether a model fits, and where an answer therefore comes from. Models come as their titles."""

from irlib.text import number

NONE_FITS = "No model fits these data"
SHORTCOMINGS = {
    "rejected": "does not fit these data",
    "outdone": "fits these data much less well",
    "unfitted": "cannot be fitted to these data",
}
_ENDINGS = {
    "plausible": "is plausible for these data",
    "rejected": "does not fit these data",
    "undecided": "cannot be checked on these data",
}


def headline(model: str, verdict: str, evidence: str = "") -> str:
    return f"The {model} model {_ENDINGS[verdict]}{f' ({evidence})' if evidence else ''}."


def brief(model: str, verdict: str, evidence: str) -> str:
    return f"{model}: {verdict}{f' ({evidence})' if evidence else ''}."


def aic_lead(rival: str, lead: float) -> str:
    return f"the {rival} model's AIC is lower by {number(lead, 3)}"


def after_rejection(better: str | None) -> str:
    step = "No rival fits either: look for outliers, mixed groups or rounding."
    if better:
        step = f"The {better} model fits better."
    return f"Its estimates and intervals may be far off, so do not rely on them. {step}"


def why_undecided(failures: int, fewest: int, better: str | None) -> str:
    cause = "The failures are not spread over enough distinct times"
    if failures < fewest:
        cause = f"A test needs {fewest} failures, and the data have {failures}"
    step = f" The {better} model fits better." if better else ""
    return f"{cause}, so the estimates take the model on trust.{step}"


def from_own_model(model: str, verdict: str) -> str:
    return f"This comes from the {model} model, which {_ENDINGS[verdict]}."


def from_rival(model: str, passed_over: str, shortcoming: str) -> str:
    cause = SHORTCOMINGS[shortcoming]
    return f"This comes from the {model} model, because the {passed_over} model {cause}."


def from_data(method: str) -> str:
    how = "" if method == "Observed" else f" ({method})"
    return f"This comes straight from the data{how}, because none of the models fits them."


def from_least_bad(model: str) -> str:
    return (
        f"This is only a rough guide: no model fits, the data alone do not reach this far, and it "
        f"comes from the least bad model, the {model}."
    )


def rough_guide(model: str) -> str:
    return f"No model fits, so this is only a rough guide, by the {model}."


def rejected_figures(model: str) -> str:
    return f"The figures below are the {model} model's, which the data reject. Do not rely on them."


def no_model_fits(model: str) -> str:
    return (
        "This is only a rough guide: it needs a model, none fits these data, and it comes from "
        f"the least bad one, the {model}."
    )
