"""The manual's examples run, and its links lead somewhere."""

import io
import re
import shlex
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import irlib
from irlib.cli import main
from tests.pages.visiting import charts, link, visit

ROOT = Path(__file__).resolve().parents[1]
TEXTS = {
    path: path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
LINKS = sorted(
    {m for t in TEXTS.values() for m in re.findall(r"\(http://127.0.0.1:8501/(\w+)\??(\S*?)\)", t)}
)

COMMANDS = re.findall(r'^(?:echo "(.*)" \| )?irlib (.+)', TEXTS[ROOT / "docs/guide.md"], re.M)


@pytest.mark.parametrize(("piped", "line"), COMMANDS)
def test_the_commands_of_the_guide_run_on_the_bundled_files(piped, line, monkeypatch, capsys):
    monkeypatch.chdir(ROOT / "irlib/data/samples")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
    assert main(shlex.split(line)) == 0
    assert capsys.readouterr().out


@pytest.mark.parametrize(
    "path", [p for p in TEXTS if "```python" in TEXTS[p]], ids=lambda p: p.name
)
def test_the_python_examples_run_and_print_what_they_show(path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for code in re.findall(r"```python\n(.*?)```", TEXTS[path], re.DOTALL):
        exec(code, names)
        printed = capsys.readouterr().out
        for shown in re.findall(r"^print\(.*\)  # → (.*)", code, re.MULTILINE):
            assert shown in printed.splitlines()


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_links_between_files_resolve(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", TEXTS[path])
    assert [target for target in targets if not (path.parent / target).exists()] == []


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_links_to_sections_resolve(path):
    for target, section in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", TEXTS[path]):
        page = (path.parent / target).resolve() if target else path
        headings = re.findall(r"^#+ (.+)", TEXTS[page], re.M)
        assert section in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize(("page", "query"), LINKS)
def test_each_link_for_teachers_is_understood_in_full(page, query):
    at = visit(page, dict(parse_qsl(query)))
    assert charts(at)
    assert link(at) == dict(parse_qsl(query))


def test_the_reference_covers_every_public_name():
    public = [*irlib.__all__, *irlib.priors.__all__, *irlib.losses.__all__, *irlib.schemes.__all__]
    assert [
        name for name in public if not re.search(rf"`[\w.]*\b{name}\b", TEXTS[ROOT / "docs/api.md"])
    ] == []
