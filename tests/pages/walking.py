"""A visitor who does things at random, and what must hold after each of them.

For a long walk: `python -m tests.pages.walking --seeds 100 120 --steps 40`.
"""

import argparse
import html
import io
import random
import re
import sys
import traceback
from contextlib import contextmanager
from unittest import mock

import pandas as pd
import streamlit as st

from pages._ui.navigation import PAGES
from pages._ui.state.settings import PAGES_OWN
from tests.pages.visiting import EVERY_PAGE, go, link, pick, rerun, text, upload, visit, widget

ANALYSES = next(group for group in PAGES.values() if "estimate" in group)
START = {"source": "upload", "ss.source": "upload", "t0": "500"}
FEW_REPLICATIONS = {"life.theta": "0.5;8", "life.n": "10", "life.replications": "20"}
GROUP, ROWS = "Keep only one group", "Rows with"
FAILED, ENTRY = "Values that mean failed", "Watched only from"
PASTED = ("Your lifetimes", "Your repairs")
READING = (GROUP, ROWS, FAILED, ENTRY, "Your answer")


def table(header, row, size=16):
    return "\n".join([header, *(row(i) for i in range(size))]) + "\n"


def life(i):
    return round(90 * 1.17 ** (7 * i % 16))


def lots(i):
    return f"{life(i)},{int(i % 4 > 0)},{'AB'[i % 3 == 0]}"


def service(i):
    return f"{2012 + i % 6}-03-{10 + i},{f'{2020 + i % 4}-07-15' if i % 5 else ''},{'AB'[i % 2]}"


FILES = {
    "lots.csv": table("hours,status,lot", lots),
    "mended.csv": table("hours,status,lot", lots, 20),
    "bad rows.csv": table("hours,status,lot", lots) + "-4,1,A\n",
    "codes.csv": table("hours,status", lambda i: f"{life(i)},{1 + i % 2}"),
    "survivors.csv": table("hours,status,lot", lambda i: f"{life(i)},running,{'AB'[i % 2]}"),
    "service.csv": table("installed,removed,lot", service),
    "strength.csv": table("mpa", lambda i: str(2 * life(i) + 200)),
    "stress.csv": table("mpa", lambda i: str(life(i))),
    "system.csv": table("strength,stress", lambda i: f"{2 * life(i)},{life(i + 3)}"),
    "words.csv": "nothing but words",
}


class Walk:
    """The page, with what the visitor remembers having entered.

    They begin with a file and a choice about it, so that there is something to lose.
    """

    def __init__(self, seed):
        self.random, self.log, self.downloads = random.Random(seed), [], {}
        self.page, self.file, self.paste, self.files = "estimate", "lots.csv", None, []
        self.at = upload(
            visit(self.page, START | FEW_REPLICATIONS), FILES[self.file].encode(), self.file
        )
        self.entered, self.choices = {"t0": START["t0"]}, {("upload", GROUP): "lot"}
        rerun(widget(pick(self.at, GROUP, "lot"), "multiselect", ROWS).set_value(["A"]))
        if seed % 2:  # with every lot, for Groups, but with the codes read the other way
            pick(self.at, GROUP, None)
            rerun(widget(self.at, "multiselect", FAILED).set_value(["0"]))
            self.choices = {("upload", FAILED): ["0"]}

    def step(self):
        moves = [self.upload, self.edit_paste, self.read_otherwise, self.type, self.choose]
        moves += [self.change_page, self.reload]
        while True:
            (move,) = self.random.choices(moves, [5, 2, 4, 3, 4, 5, 1])
            if change := move():
                break
        said, make = change
        self.log.append(f"{self.page}: {said}")
        with self.catching_downloads():
            self.at = make()
        self.check_settings()
        self.check_downloads()
        self.check_link()

    # Each move gives its description and its action, or nothing if the page does not offer it.

    def upload(self):
        boxes = [box for box in self.at.file_uploader if box.label.startswith("Your file")]
        if not boxes:
            return self.use("upload")
        box, name = boxes[0], self.random.choice(list(FILES))
        if box.accept_multiple_files:
            names = self.random.choice([[name], ["system.csv"], ["strength.csv", "stress.csv"]])
            listed = [file.name for file in box.value or ()]  # these are removed from the box
            self.files = [n for n in self.files if n not in (*listed, *names)] + names
            return f"upload {names}", lambda: rerun(box.set_value(list(map(sent, names))))
        self.file = name
        return f"upload {name}", lambda: rerun(box.set_value(sent(name)))

    def edit_paste(self):
        boxes = [box for box in self.at.text_area if box.label in PASTED]
        if not boxes:
            return self.use("paste")
        self.paste = (self.paste or FILES["lots.csv"]) + lots(self.random.randrange(99)) + "\n"
        return "add a pasted row", lambda: rerun(boxes[0].set_value(self.paste))

    def use(self, source):
        for buttons in self.at.get("button_group"):
            if buttons.key.endswith("source") and source.title() in buttons.options:
                return f"use {source}", lambda b=buttons: rerun(b.set_value(source))
        return None

    def read_otherwise(self):
        for button in self.at.button:
            if button.label.startswith("Leave out"):
                return button.label, lambda b=button: rerun(b.click())
        for box in self.at.text_input:
            if box.label == "Your answer" and not box.value:
                return "answer 2024-06-30", lambda b=box: rerun(b.set_value("2024-06-30"))
        boxes = [*self.at.selectbox, *self.at.multiselect]
        boxes = [box for box in boxes if box.label in READING and box.options]
        if not boxes:
            return None
        box = self.random.choice(boxes)
        value = self.random.choice(box.options)
        if box.label == ENTRY:
            value = "(none)"
        value = [value] if box.type == "multiselect" else value
        source = self.source()
        if source is None:  # with a panel for each sample, the link and the downloads are checked
            pass
        elif box.label in (FAILED, ENTRY):
            self.choices[source, box.label] = value
        elif box.label == ROWS:
            self.choices[source, GROUP] = next(b.value for b in boxes if b.label == GROUP)
        else:
            self.choices.pop((source, GROUP if box.label == GROUP else FAILED), None)
        return f"{box.label} = {value}", lambda: rerun(box.set_value(value))

    def type(self):
        """A number from anywhere on a slider's range, in the box beside it."""
        sliders = {f"{slider.key}/typed": slider for slider in self.at.select_slider}
        boxes = [box for box in (*self.at.number_input, *self.at.text_input) if box.key in sliders]
        boxes = [box for box in boxes if not re.search("Replications|Number of", box.label)]
        if not boxes:
            return None
        box = self.random.choice(boxes)
        entry = self.random.choice(sliders[box.key].options).replace(",", "")
        if float(entry) == comparable(box.value):  # a box reports only a change
            return None
        return self.enter(box, type(box.value)(entry))

    def choose(self):
        boxes = [box for box in self.at.selectbox if box.label in ("Model", "Prior", "Loss")]
        if not boxes:
            return None
        box = self.random.choice(boxes)
        names = box.format_func.__self__  # AppTest lists only the titles, but is set by name
        return self.enter(box, self.random.choice([name for name in names if name != box.value]))

    def enter(self, box, value):
        name = self.setting(box)
        if box.type == "selectbox":  # another kind of prior or loss has parameters of its own
            self.entered = {k: v for k, v in self.entered.items() if not k.startswith(f"{name}.")}
        self.entered[name] = value
        return f"{box.label} = {value}", lambda: rerun(box.set_value(value))

    def change_page(self):
        pages = self.random.choice([ANALYSES, ANALYSES, EVERY_PAGE])
        page = self.random.choice([page for page in pages if page != self.page])

        def make():
            self.page = page
            return go(self.at, page)

        return f"go to {page}", make

    def reload(self):
        """The link holds only this page's settings, and the data in view are given again."""
        kept = link(self.at)

        def make():
            at, source = self.follow_link()
            self.entered = {k: v for k, v in self.entered.items() if k in kept}
            self.choices = {k: v for k, v in self.choices.items() if k[0] == source}
            self.file = self.file if source == "upload" else None
            self.paste = self.paste if source == "paste" else None
            self.files = self.files if source == "files" else []
            return at

        return f"reload {kept}", make

    def follow_link(self):
        """A new visit to the link, and the kind of data that it asked for and was given."""
        at = visit(self.page, FEW_REPLICATIONS | link(self.at))
        for box in at.file_uploader:
            if box.label == "Your files":
                return rerun(box.set_value(list(map(sent, self.files)))), "files"
            if box.label == "Your file" and self.file:
                return rerun(box.set_value(sent(self.file))), "upload"
        for box in at.text_area:
            if box.label in PASTED and self.paste:
                return rerun(box.set_value(self.paste)), "paste"
        return at, None

    def check_settings(self):
        """Whatever was entered is shown in its box, or a notice names it."""
        notices = " ".join(n.value for n in (*self.at.info, *self.at.warning, *self.at.error))
        kinds = ("number_input", "text_input", "selectbox", "multiselect")
        for box in (box for kind in kinds for box in self.at.get(kind)):
            wanted = self.entered.get(self.setting(box))
            wanted = self.choices.get((self.source(), box.label), wanted)
            if wanted is not None and comparable(box.value) != comparable(wanted):
                named = box.label.removesuffix(", typed") in notices
                assert named, f"{box.label} was set to {wanted}, but is {box.value}"

    def check_downloads(self):
        reports = [make() for name, make in self.downloads.items() if name.endswith("-report.html")]
        if not reports or self.page not in (*ANALYSES, "plan"):
            return
        headline = self.at.title[0].value.replace("`", "")
        title = re.search("<h1>(.*)</h1>", reports[0])[1]
        assert html.unescape(re.sub("</?code>", "", title)) == headline
        for name, make in self.downloads.items():
            if name.endswith(".csv") and isinstance(content := make(), bytes):  # no templates
                row = pd.read_csv(io.BytesIO(content)).iloc[0]
                assert (row["row"], row["headline"]) == ("answer", headline), name

    def check_link(self):
        if "still those for" not in text(self.at):  # else the answer is of data that are gone
            visits = self.at, self.follow_link()[0]
            here, there = ([title.value for title in at.title] for at in visits)
            assert here == there, f"{link(self.at)} gives {there}, not {here}"

    def source(self):
        apart = self.page in ("stress_strength", "repairs")  # their choices hold only there
        return None if apart else link(self.at).get("source")

    def setting(self, box):
        name = box.key.partition("/")[2].removesuffix("/typed")
        return f"{self.page}/{name}" if name.startswith(PAGES_OWN.get(self.page, ())) else name

    @contextmanager
    def catching_downloads(self):
        def button(label, make, name, **_):
            self.downloads[name] = make

        self.downloads = {}
        with mock.patch.object(st, "download_button", button):
            yield


def sent(name):
    return name, FILES[name].encode(), "text/csv"


def comparable(value):
    """A number, however it is written; anything else as it is."""
    try:
        return float(str(value).replace(",", ""))
    except ValueError:
        return value


def walk(seed, steps):
    """Take the steps. A failure lists those that led to it."""
    visitor = Walk(seed)
    try:
        for _ in range(steps):
            visitor.step()
    except Exception as error:
        raise AssertionError("\n  ".join([f"Seed {seed}: {error!r}", *visitor.log])) from error
    return visitor.log


def main():
    parser = argparse.ArgumentParser(description="Walk over the dashboard at random.")
    parser.add_argument("--seeds", type=int, nargs=2, default=(100, 110), metavar=("FROM", "TO"))
    parser.add_argument("--steps", type=int, default=40)
    options, failed = parser.parse_args(), False
    for seed in range(*options.seeds):
        try:
            print(f"Seed {seed}: {len(walk(seed, options.steps))} steps", flush=True)
        except AssertionError:
            traceback.print_exc(limit=-2)
            failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main())
