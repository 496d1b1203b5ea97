"""The data that follow the visitor from page to page: an example, their own, or simulated."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import streamlit as st

import irlib
from irlib import InputError, InverseRayleigh, Lifetimes
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.pooling import POOLED
from irlib.data import AmbiguousDataError, Choices
from irlib.data.examples import EXAMPLES, REPAIRS_TEMPLATE
from irlib.document import Message, Step
from irlib.simulation.designs.schemes import Progressive, Scheme
from irlib.text import quoted
from pages._ui import show
from pages._ui.navigation import Pause
from pages._ui.panels import reading
from pages._ui.state import settings
from pages._ui.state.uploads import Upload, from_link
from pages._ui.widgets import controls, corners, pickers

SOURCES = {"example": "Example", "upload": "Upload", "paste": "Paste", "simulate": "Simulate"}

MOST_EDITABLE = 1000
_COMPARE = Step("Compare them", page="groups")
READING = "read"
"""The setting that holds the choices about a file."""
_WANTED = "Failure times, with any units that are still running, in almost any table."


@dataclass(frozen=True)
class Sample:
    data: Lifetimes
    origin: Origin
    truth: InverseRayleigh | None = None

    @property
    def private(self) -> bool:
        """Whether the data are the visitor's own, which links do not carry."""
        return self.origin.private

    @property
    def unit(self) -> float:
        """The time that sliders are scaled to. It holds still while simulated data change."""
        return controls.unit_near(self.truth.scale) if self.truth else self.data.typical_time

    @property
    def caption(self) -> str:
        return self.origin.caption(self.data)


def choose(place: Any = st.sidebar, example: str = "") -> Sample:
    """Draw the choice of data in its place, and here how they were read. A page may have its own
    default `example`."""
    with place:
        st.subheader("Data", anchor=False)
        source = controls.choice(
            "source", "Data", SOURCES, buttons=True, label_visibility="collapsed"
        )
        if source in ("example", "simulate"):
            sample = _example(_pick_example(example)) if source == "example" else _simulated()
        elif source in st.session_state:
            ASK[source]()
    with st.container():  # always one element, so that the charts below keep their place
        if source in ASK:
            sample = _own(source)
    st.session_state["sample"] = sample
    edited = st.session_state.get("edited")
    return edited[1] if edited and edited[0] is sample.data else sample


def mission_time(sample: Sample) -> float:
    first, last = (sample.unit / 5, sample.unit * 5) if sample.truth else sample.data.span
    note = "The time that matters to you, such as a warranty period, in the unit of your data."
    span, default = (first / 3, last * 3), sample.data.typical_time
    return controls.number(
        "t0", "Time of interest t₀", default, span, limits=(1e-60, 1e60), help=note
    )


def fuzzy_editor(sample: Sample) -> None:
    """The sample's rows in a table. Edits stand in for the rows until they are undone."""
    data = sample.data
    if len(data.a) > MOST_EDITABLE or data.late or data.out_of_service or data.unstarted:
        st.info(
            f"Up to {MOST_EDITABLE:,} rows can be edited here, if no unit entered late, left "
            "service or is yet to start. Edit these in their file."
        )
        return
    st.caption("A life surely lies from a to d, and is fully plausible from b to c.")

    def keep(rows: corners.Rows) -> None:
        edited = Lifetimes.from_fuzzy([row[:4] for row in rows], counts=[row[4] for row in rows])
        own = Sample(replace(edited, label=data.label), Origin.edited(edited))
        st.session_state["edited"] = st.session_state["sample"].data, own

    rows = zip(data.a, data.b, data.c, data.d, data.counts, strict=True)
    corners.editor("rows", rows, keep, corners.COUNTED)
    if data is not st.session_state["sample"].data:
        st.button("Undo my edits", on_click=st.session_state.pop, args=("edited", None))


def _pick_example(default: str) -> str:
    titles = {name: example.title for name, example in EXAMPLES.items()}
    return controls.choice("example", "Example", titles, default, label_visibility="collapsed")


def _example(name: str) -> Sample:
    return Sample(irlib.example(name), Origin.example(name, EXAMPLES[name].title))


def _simulated() -> Sample:
    size = st.container()
    law = InverseRayleigh(theta=controls.theta("theta"))
    scheme, seed = pickers.scheme("scheme", controls.unit_near(law.scale)), controls.seed("seed")
    if isinstance(scheme, Progressive) and scheme.units:
        n = scheme.units
    else:
        with size:
            n = controls.count("n", "Sample size n", 30, (1, 1000), 100_000)
    return Sample(_draw(scheme, law, n, seed), Origin.simulated(scheme, law, n, seed), truth=law)


@lru_cache(maxsize=32)
def _draw(scheme: Scheme, law: InverseRayleigh, n: int, seed: int) -> Lifetimes:
    """The same object each time, as irlib keeps the fit check with it."""
    return scheme.sample(law, n, seed=seed)


def _uploader() -> None:
    def keep() -> None:
        """The box empties on a change of page, and while a new file is on its way. So the file
        stays until it is replaced, or let go of by its own button."""
        if file := st.session_state["file"]:
            _take("upload", file.name, file.getvalue())

    note = (
        "CSV, text or a workbook. It is held in the server's memory, and no other visitor sees it."
    )
    st.file_uploader("Your file", key="file", on_change=keep, help=note)
    upload: Upload | None = st.session_state.get("upload")
    if upload and not st.session_state["file"]:
        reading.held(upload.name, partial(_remove, "upload"))
    reading.templates()


def _paste_box() -> None:
    def keep(text: str) -> None:
        if text.strip():
            _take("paste", "Pasted data", text.encode(errors="replace"))
        else:
            _remove("paste")

    pasted = st.session_state.get("paste")
    text = pasted.content.decode() if pasted else ""
    hint = "120, 190, 240+, 330\n\nor cells from a spreadsheet. 240+ means still running at 240."
    label = "Your lifetimes"
    if settings.page() == "repairs":
        label, hint = "Your repairs", REPAIRS_TEMPLATE
    settings.bind(st.text_area, "paste", text, keep, label=label, placeholder=hint, height=140)
    st.button("Analyse", width="stretch")  # leaving the box sends its text
    reading.templates()


ASK = {"upload": _uploader, "paste": _paste_box}


def _take(source: str, name: str, content: bytes) -> None:
    """New data take the choices of those before them, or else any that a link brought."""
    before: Upload | None = st.session_state.get(source)
    earlier = before.wished if before else settings.read(READING, Choices(), from_link)
    st.session_state[source] = Upload(name, content, earlier=earlier.keywords())


def _remove(source: str) -> None:
    """Let go of the data. The choices about them stay among the settings, for the next."""
    for key in (source, f"{source}.repairs", "repairs.result", "sample", "edited"):
        st.session_state.pop(key, None)


def awaited(source: str, what: str = "lifetimes", wanted: str = _WANTED) -> Upload:
    """The visitor's file or pasted text. Until there is one, the page only asks for it."""
    upload: Upload | None = st.session_state.get(source)
    if upload is None:
        st.title(f"{SOURCES[source]} your {what}", anchor=False)
        st.markdown(wanted)
        if settings.linked("source") == source:
            st.markdown("A link or a reload never brings the data, but your settings are kept.")
        settings.read(READING, Choices(), from_link)
        ASK[source]()
        raise Pause
    reading.remember(READING, upload)
    return upload


def origin(source: str, upload: Upload, by: str | None = None) -> Origin:
    if source == "paste":
        return Origin.pasted(upload.content, upload.choices, by)
    return Origin.file(upload.name, upload.choices, by)


def _own(source: str) -> Sample:
    """The visitor's data; or, while new ones are refused, those of theirs that were read last."""
    upload = awaited(source)
    reading.panel(upload)
    found, previous = upload.read(), st.session_state.get("sample")
    if isinstance(found, InputError):
        if isinstance(found, AmbiguousDataError) or not (previous and previous.private):
            show.sidebar_hint("other data")
            raise Pause
        st.info(f"The results below are still those for {previous.caption}.")
        return previous
    pooled = [
        Message(POOLED, f"This pools the {size} groups in {quoted(column)}.", "info", step=_COMPARE)
        for column, size in upload.pooled().items()
    ]
    return Sample(found, origin(source, upload).noting(*pooled[:1]))
