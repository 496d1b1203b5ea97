"""The two or three samples of a stress-strength system: simulated, an example, or uploaded."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import streamlit as st

import irlib
from irlib import ExponentiatedInverseRayleigh, Lifetimes
from irlib.analyses.shared.origin import Origin
from irlib.analyses.stress_strength import ROLES, StressStrength
from irlib.analyses.stress_strength.words import values
from irlib.data import AmbiguousDataError
from irlib.data.errors import listed
from irlib.inference.registry import AUTO, AVERAGE, EXPONENTIATED, MODELS
from irlib.inference.stress_strength.posterior import stress_strength_reliability
from irlib.model.priors import Jeffreys
from irlib.simulation.designs.schemes import Complete
from irlib.text import quoted
from pages._ui.navigation import Pause
from pages._ui.panels import reading
from pages._ui.state import settings
from pages._ui.state.system_files import SystemFiles
from pages._ui.widgets import controls, pickers

SOURCES = {"simulate": "Simulate", "fibres": "Carbon fibres", "upload": "Upload"}
SHAPES = {"strength": 1.5, "lower": 12.0, "upper": 0.2}
PAPER = {"ss.strength": "0.5", "ss.lower": "0.92", "ss.upper": "1.3", "ss.true-scale": "0.5"}


@dataclass(frozen=True)
class System:
    samples: dict[str, Lifetimes]
    caption: str
    unit: float
    origins: dict[str, Origin]
    truth: float | None = None
    private: bool = False


def choose() -> System:
    with st.sidebar:
        st.subheader("Samples", anchor=False)
        source = controls.choice(
            "ss.source", "Samples", SOURCES, buttons=True, label_visibility="collapsed"
        )
        if source == "simulate":
            system = _simulated()
        elif source == "fibres":
            system = _fibres()
        else:
            files = st.session_state.setdefault("system-files", SystemFiles())
            if files.contents:
                _uploader(files)
            roles = _roles()
    with st.container():  # always one element, so that the charts below keep their place
        return _own(files, roles) if source == "upload" else system


def fit(chosen: System) -> StressStrength:
    """Draw the controls for the model and the priors, and give the result that they describe."""
    options: dict[str, Any] = {"model": _model(chosen), **chosen.samples}
    common = MODELS.get(options["model"]) is EXPONENTIATED
    if common:
        options["scale"] = controls.known_scale("ss.scale", chosen.unit)
    with settings.drawer("Priors on the shapes" if common else "Priors on the values"):
        for role, data in chosen.samples.items():
            options[f"{role}_prior"] = (
                pickers.shape_prior(f"ss.{role}.prior", ROLES[role])
                if common
                else pickers.prior(f"ss.{role}.life-prior", data.typical_time, label=ROLES[role])
            )
    return replace(irlib.stress_strength(**options), fallback=AVERAGE)


def _model(chosen: System) -> str:
    """Simulated samples start on their own law, and so do any whose scale or shapes were set."""
    simulated = chosen.truth is not None
    if not (simulated or settings.is_set("ss.model")) and _describes_common_scale(chosen):
        settings.write("ss.model", EXPONENTIATED.name)
    titles = {AUTO: "Automatic"} | {name: m.short_title for name, m in MODELS.items()}
    titles[EXPONENTIATED.name] += ", common scale"
    note = (
        "Automatic gives each sample its own average of four laws, each weighted by how well it "
        "fits. Only the exponentiated model of Oqbah and Al-Rassam makes them share a scale."
    )
    default = EXPONENTIATED.name if simulated else AUTO
    if settings.text_of("ss.model") == AVERAGE:  # links call it by its place in the menu
        settings.write("ss.model", AUTO)
    name = controls.choice("ss.model", "Model", titles, default, help=note)
    return AVERAGE if name == AUTO else name


def _describes_common_scale(chosen: System) -> bool:
    defaults = {"ss.scale.known": "off"} | {f"ss.{r}.prior": Jeffreys.name for r in chosen.samples}
    return any(settings.read(name, text, str) != text for name, text in defaults.items())


def _roles() -> list[str]:
    note = "On: the strength must also stay below an upper stress, P(T < X < Z). Off: P(T < X)."
    return list(ROLES)[
        : 3 if controls.switch("ss.three", "An upper stress too", True, help=note) else 2
    ]


def _simulated() -> System:
    roles = _roles()
    note = "A larger shape gives smaller values."
    shapes = [
        controls.number(
            f"ss.{role}",
            f"{ROLES[role]} shape",
            SHAPES[role],
            (0.1, 50),
            limits=(0.05, 1e4),
            help=note,
        )
        for role in roles
    ]
    with settings.drawer("Scale, sizes and seed"):
        scale = controls.number("ss.true-scale", "True scale σ", 1, (0.1, 10), limits=(1e-20, 1e20))
        sizes = [
            controls.count(f"ss.{role}.n", f"{ROLES[role]} sample size", 50, (1, 1000), 100_000)
            for role in roles
        ]
        seed = controls.seed("ss.seed")
        st.button(
            "Use the shapes of Oqbah and Al-Rassam", on_click=settings.replace, args=((), PAPER)
        )
    samples, origins = {}, {}
    for i, (role, shape, n) in enumerate(zip(roles, shapes, sizes, strict=True)):
        samples[role], origins[role] = _draw(shape, scale, n, 3 * seed + i)
    caption = f"Simulated samples of {', '.join(f'{n:,}' for n in sizes)}"
    return System(samples, caption, scale, origins, stress_strength_reliability(*shapes))


@lru_cache(maxsize=48)
def _draw(shape: float, scale: float, n: int, seed: int) -> tuple[Lifetimes, Origin]:
    """The same object each time, as irlib keeps the fit check with it."""
    law: Any = ExponentiatedInverseRayleigh(shape=shape, scale=scale)
    return Complete().sample(law, n, seed=seed), Origin.simulated(Complete(), law, n, seed)


@lru_cache(maxsize=1)
def _fibres() -> System:
    names = {"strength": "carbon-fibre-10mm", "lower": "carbon-fibre-20mm"}
    samples = {role: irlib.example(name) for role, name in names.items()}
    origins = {role: Origin.example(name, "Carbon fibres") for role, name in names.items()}
    caption = (
        "Carbon fibres of Bader and Priest (1982): is one of 10 mm stronger than one of 20 mm?"
    )
    return System(samples, caption, samples["strength"].typical_time, origins)


def _uploader(files: SystemFiles) -> None:
    def change(how: Callable[[], None]) -> None:
        """The upper stress comes and goes with its sample, unless a link has left it out."""
        before, had = dict(files.contents), files.has_upper
        how()
        if before.keys() - files.contents.keys():
            st.session_state.pop("system", None)
        if files.has_upper != had if before else settings.linked("ss.three") != "off":
            settings.write("ss.three", "on" if files.has_upper else "off")

    def follow() -> None:
        files.follow({f.file_id: (f.name, f.getvalue()) for f in st.session_state["files"]})

    note = "A file for each sample, or one file with a column for each. Only you see them."
    if not st.file_uploader(
        "Your files",
        key="files",
        accept_multiple_files=True,
        on_change=partial(change, follow),
        help=note,
    ):
        files.listed.clear()  # the box forgets its files on a change of page
    for name in files.contents:
        if name not in files.listed.values():
            reading.held(name, partial(change, partial(files.remove, name)))


def _own(files: SystemFiles, roles: list[str]) -> System:
    """The visitor's samples; or, if a file is refused, those that were shown before."""
    previous, uploads, names = st.session_state.get("system"), files.uploads, list(files.contents)
    if not names:
        st.title("Upload your strengths and stresses", anchor=False)
        st.markdown("A link never carries data, but its settings are waiting for yours.")
        _uploader(files)
        raise Pause
    for role, column in zip(roles, st.columns(len(roles)) if len(names) > 1 else (), strict=False):
        settings.read(f"ss.{role}.file", "", str)
        settings.bind(
            column.selectbox,
            f"file/{role}",
            uploads[role].name if role in uploads else None,
            partial(files.assign, role),
            label=f"{ROLES[role]} file",
            options=names,
            index=None,
        )
    used = [uploads[role].name for role in roles if role in uploads]
    if len(used) == len(roles) and (spare := [name for name in names if name not in used]):
        st.info(f"Not in use: {listed(spare)}. To use a file, choose it for a sample above.")
    for role in (role for role in roles if role in uploads):
        reading.remember(f"ss.{role}.read", uploads[role])
        reading.panel(uploads[role], f"the {ROLES[role].lower()} in ", lambda d: values(d.kinds))
    found = [uploads[role].read() if role in uploads else None for role in roles]
    samples = {
        role: data for role, data in zip(roles, found, strict=True) if isinstance(data, Lifetimes)
    }
    if any(data is None or isinstance(data, AmbiguousDataError) for data in found):
        st.info("Say which file or column holds each sample, and the answer follows.")
        raise Pause
    if len(samples) < len(roles):
        if previous is None:
            raise Pause
        st.info("The results below are still those for the samples shown before.")
        return previous
    if len({data.digest for data in samples.values()}) < len(roles):
        st.info("Two samples are the same values. Above, give each its own file, column or group.")
        raise Pause
    caption = " · ".join(
        f"{ROLES[r]}: {quoted(d.label)} in {quoted(uploads[r].name)}" for r, d in samples.items()
    )
    origins = {role: Origin.file(uploads[role].name, uploads[role].choices) for role in samples}
    st.session_state["system"] = System(
        samples, caption, samples["strength"].typical_time, origins, private=True
    )
    return st.session_state["system"]
