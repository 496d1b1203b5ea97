"""Record what a release gives, so that later code can be held to it.

On a clean checkout of the release, from the project's root:

    python -m tests.promises.record NAME

This writes tests/promises/releases/NAME, which test_promises.py then finds by itself. Names,
flags, links, programs and templates that an earlier release holds unchanged are left out.
"""

import html
import json
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import parse_qsl

import irlib
from tests.promises import cases, observing

PAPER_ROWS = 12
"""A paper has hundreds of figures, so about this many are kept, evenly spaced."""


def record(folder):
    earlier = [path for path in observing.RELEASES.iterdir() if path.is_dir()]

    def held(name):
        return [(each / name).read_text("utf-8") for each in earlier if (each / name).exists()]

    def save_new(name, index):
        old = [entry for text in held(name) for entry in json.loads(text).items()]
        index = json.loads(as_json(index))
        save(name, {key: value for key, value in index.items() if (key, value) not in old})

    def save(name, content):
        if name.startswith(("programs/", "templates/")) and content in held(name):
            return
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        text = content if isinstance(content, str) else as_json(content) + "\n"
        (folder / name).write_text(text, "utf-8")

    manual = [observing.ROOT / "README.md", *sorted(observing.ROOT.glob("docs/**/*.md"))]
    manual = {path.stem: path.read_text("utf-8") for path in manual}
    for page, text in manual.items():
        if examples := re.findall(r"```python\n(.*?)```", text, re.DOTALL):
            save(f"programs/{page}.txt", "\n".join(examples))
    for name, line in cases.REPORTS.items():
        save(f"programs/report-{name}.txt", code_in(report(line)))
    save_new(
        "names.json", {name: observing.interface(observing.evaluate(name)) for name in names()}
    )
    save("values.json", {text: observing.plain(observing.evaluate(text)) for text in cases.VALUES})

    for name, study in cases.STUDIES.items():
        save(f"studies/{name}.toml", irlib.dump_study(study))
    save_new("flags.json", {name: " ".join(observing.flags(name)) for name in cases.FLAGS_OF})
    save("commands.json", cases.COMMANDS)
    for name, line in cases.COMMANDS.items():
        text = observing.command(line, folder)
        content = json.loads(text) if name.endswith(".json") else text
        save(f"outputs/{name}", thinned(content) if line.startswith("reproduce") else content)

    taught = re.findall(r"\(http://127.0.0.1:8501/([^)\s]+)\)", "\n".join(manual.values()))
    links = dict.fromkeys([*taught, *cases.LINKS])
    links |= {link: f"downloads/{name}" for name, link in cases.DOWNLOADS.items()}
    links[cases.TEMPLATES] = "templates"
    for link, place in links.items():
        settings, chart, downloads = observing.visit(link)
        assert chart or place == "templates", link  # that page waits for a file
        assert settings == dict(parse_qsl(link.partition("?")[2])), (link, settings)
        for name, download in downloads.items() if place else ():
            text = observing.fetch(download).decode()
            if name.endswith(".html"):
                save(f"programs/page-{Path(place).name}.txt", code_in(text))
            else:
                save(f"{place}/{name}", thinned(text) if link.startswith("studies") else text)
    save_new("links.json", links)
    templates = sorted(folder.glob("templates/*"))
    save("templates.json", {p.name: observing.plain(irlib.read_lifetimes(p)) for p in templates})


def names():
    modules = ("irlib", "irlib.priors", "irlib.losses", "irlib.schemes")
    owners = {module: observing.evaluate(module).__all__ for module in modules}
    owners |= {owner: members.split() for owner, members in cases.MEMBERS.items()}
    return [f"{owner}.{member}" for owner, members in owners.items() for member in members]


def report(line):
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "report.html")
        observing.command(f"{line} --report {path}", scratch)
        return path.read_text("utf-8")


def code_in(report):
    """The Python that a report gives for reproducing its numbers."""
    return html.unescape(re.search(r">(import irlib\n.*?)</", report, re.DOTALL)[1]) + "\n"


def thinned(table):
    if isinstance(table, dict):
        return {"rows": table["rows"][:: len(table["rows"]) // PAPER_ROWS + 1]}
    header, *rows = table.splitlines(keepends=True)
    return "".join([header, *thinned({"rows": rows})["rows"]])


def as_json(value, indent=""):
    """JSON to eight digits, with a line for each row and for whatever else fits on one."""
    value = json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.8g}"))
    line, inner = json.dumps(value, ensure_ascii=False), indent + "  "
    if len(line) < 100 or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        lines = [inner + json.dumps(item, ensure_ascii=False) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    lines = [f"{inner}{json.dumps(key)}: {as_json(item, inner)}" for key, item in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if (target := observing.RELEASES / sys.argv[1]).exists():
        sys.exit(f"{target} exists, and a release is recorded once. Choose another name.")
    record(target)
