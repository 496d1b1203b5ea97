"""A hundred visitors on one local server, while one more runs the largest study allowed.

The visitors speak Streamlit's own protocol, since so many browsers would measure the browsers.
Each pastes data of a size that no other has, so that any leak between them shows.
"""

import asyncio
import random
import re
import time
from dataclasses import dataclass, field, replace
from statistics import median, quantiles
from typing import Any
from urllib.parse import urlencode

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

import irlib
from benchmarks.measuring import Row, censored, duration
from pages._ui.navigation import PAGES
from pages._ui.panels import runs
from tests.browser.driving import server

VISITORS = 100
MINUTES = 6
THINKING = (4, 12)
"""Seconds between one visitor's moves."""
MOVES = 8
"""After so many moves a visitor leaves, and comes back as someone new."""
EVERY_PAGE = [name for group in PAGES.values() for name in group]


@dataclass
class Log:
    end: float
    crowded: bool = False
    waits: dict[bool, list[float]] = field(default_factory=lambda: {False: [], True: []})
    errors: int = 0
    own: int = 0
    leaks: int = 0


def run() -> list[Row]:
    with server() as (url, process):
        log, memory, study = asyncio.run(_lesson(url, psutil.Process(process.pid)))
    every, slowest = log.waits[False] + log.waits[True], max(log.waits[True])
    return [
        (f"Errors in {len(every):,} page runs", str(log.errors), "none", not log.errors),
        (
            f"Another's data, in {log.own:,} views of pasted data",
            str(log.leaks),
            "none",
            log.own > 0 == log.leaks,
        ),
        (
            "Server memory, each minute",
            ", ".join(f"{m:.0f}" for m in memory) + " MB",
            "levels off, under 1 GB",
            memory[-1] < 1.1 * memory[MINUTES // 2] and max(memory) < 1000,
        ),
        ("Wait for a page", _waits(every), "95th percentile under 2 s", _usual_worst(every) < 2),
        (
            f"The same, during the largest study ({duration(study)})",
            f"{_waits(log.waits[True])}, longest {duration(slowest)}",
            "nobody locked out (under 10 s)",
            slowest < 10,
        ),
    ]


def _usual_worst(waits: list[float]) -> float:
    return quantiles(waits, n=20)[-1]


def _waits(waits: list[float]) -> str:
    return f"median {duration(median(waits))}, 95th percentile {duration(_usual_worst(waits))}"


async def _lesson(url: str, process: psutil.Process) -> tuple[Log, list[float], float]:
    log, memory = Log(time.monotonic() + 60 * MINUTES), []
    socket = url.replace("http", "ws") + "/_stcore/stream"
    visitors = asyncio.gather(*(_visitor(socket, i, log) for i in range(VISITORS)))
    study = asyncio.create_task(_researcher(socket, log))
    for _ in range(MINUTES):
        await asyncio.sleep(60)
        memory.append(process.memory_info().rss / 1e6)
    await visitors
    return log, memory, await study


async def _visitor(url: str, number: int, log: Log) -> None:
    rng, size = random.Random(number), 100 + number
    await asyncio.sleep(rng.uniform(0, 20))
    while time.monotonic() < log.end:
        page = rng.choice(EVERY_PAGE)
        pasted = _pasted(page, size)
        async with connect(
            url, subprotocols=["streamlit"], max_size=None, ping_interval=None
        ) as socket:
            shown = await _show(socket, page, "source=paste", log)
            change = next(
                (
                    _state(e.text_area.id, string_value=pasted)
                    for e in shown
                    if e.HasField("text_area")
                ),
                None,
            )
            for _ in range(MOVES):
                await asyncio.sleep(rng.uniform(*THINKING))
                if time.monotonic() > log.end:
                    return
                shown = await _show(socket, page, "source=paste", log, change or _nudge(shown, rng))
                change = None
                for seen in re.findall(
                    r"Pasted data` · (\d+) (?:units|repairs)",
                    " ".join(e.markdown.body for e in shown),
                ):
                    log.own, log.leaks = log.own + 1, log.leaks + (int(seen) != size)


def _pasted(page: str, size: int) -> str:
    """So many units or systems, with the columns that the page needs."""
    times = list(enumerate(censored(size, 0)[0]))
    tables = {
        "groups": ["batch,hours", *(f"{'AB'[i % 2]},{t:.1f}" for i, t in times)],
        "regression": [
            "celsius,hours",
            *(f"{150 + 20 * (i % 3)},{t / 2 ** (i % 3):.1f}" for i, t in times),
        ],
        "modes": ["cause,hours", *(f"{('seal', 'bearing')[i % 2]},{t:.1f}" for i, t in times)],
        "repairs": [
            "system,hours,event",
            *(f"S{i},{t:.1f},repair\nS{i},{t + 1000:.1f},end" for i, t in times),
        ],
    }
    return "\n".join(tables.get(page) or (f"{t:.1f}" for _, t in times))


async def _researcher(url: str, log: Log) -> float:
    """Run the most replications of the default design that the dashboard accepts."""
    priors = (irlib.priors.Jeffreys(), irlib.priors.InverseGamma(shape=3, scale=4))
    study = irlib.Study(
        design=irlib.LifeTest(theta=(0.5, 1, 2, 4, 8), n=(10, 25, 100)),
        estimators=(irlib.Estimator(), *(irlib.Estimator(prior=prior) for prior in priors)),
        replications=10**9,
    )
    while study.work > runs.LONGEST * runs.PER_SECOND:
        study = replace(study, replications=int(0.98 * study.replications))
    await asyncio.sleep(60)
    async with connect(
        url, subprotocols=["streamlit"], max_size=None, ping_interval=None
    ) as socket:
        log.crowded, start = True, time.monotonic()
        own = Log(log.end)
        shown = await _show(
            socket, "compare", urlencode({"life.replications": study.replications}), own
        )
        log.crowded, log.errors = False, log.errors + own.errors
    assert any(element.HasField("plotly_chart") for element in shown), "the study was refused"
    return time.monotonic() - start


async def _show(socket: Any, page: str, query: str, log: Log, change: Any = None) -> list[Any]:
    """Ask for a run of the page, and gather its elements."""
    request, crowded, start = BackMsg(), log.crowded, time.monotonic()
    request.rerun_script.page_name, request.rerun_script.query_string = page, query
    if change:
        request.rerun_script.widget_states.widgets.add(**change)
    await socket.send(request.SerializeToString())
    shown = []
    while True:
        message = ForwardMsg.FromString(await socket.recv())
        if message.delta.HasField("new_element"):
            shown.append(message.delta.new_element)
        if (
            message.HasField("script_finished")
            and message.script_finished == message.FINISHED_SUCCESSFULLY
        ):
            break
    log.waits[crowded].append(time.monotonic() - start)
    log.errors += sum(element.HasField("exception") for element in shown)
    return shown


def _nudge(shown: list[Any], rng: random.Random) -> dict[str, Any] | None:
    sliders = [e.slider for e in shown if e.HasField("slider") and e.slider.label != "Replications"]
    if not sliders:
        return None
    chosen = rng.choice(sliders)
    return _state(chosen.id, string_array_value={"data": [rng.choice(chosen.options)]})


def _state(widget: str, **value: Any) -> dict[str, Any]:
    return {"id": widget, **value}
