import html
import re
from dataclasses import replace

import pytest

import irlib
from irlib import losses, priors, schemes
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import document
from irlib.analyses.shared.origin import Origin
from irlib.data import Choices
from irlib.document.html import render

TEXT = b"hours;state\n120,5;2\n190;2\n240;1\n330;2\n510;2\n"
LATE = b"seit,hours\n0,120\n50,190\n0,240\n200,330\n0,510\n"
CODED = Choices(failed=("2",))
LAW, SCHEME = irlib.InverseRayleigh(theta=2.5e-7), schemes.StoppedAt(time=3000)
FUZZY = irlib.example("fuzzy-reports")
DOUBLE = priors.MedianBetween(low=90, high=400) * priors.Levy(scale=1e-5)


def report(analysis, origin):
    return render(document(analysis, origin))


def body(page):
    return re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)


@pytest.mark.parametrize(
    ("origin", "analysis"),
    [
        (
            Origin.file("it's.csv", CODED),
            Analysis(
                irlib.fit(irlib.read_lifetimes(TEXT, failed=2), prior=DOUBLE),
                150,
                losses.Linex(2),
                0.9,
            ),
        ),
        (
            Origin.pasted(b"5, 7, 9+", Choices()),
            Analysis(
                irlib.fit(irlib.read_lifetimes(b"5, 7, 9+")), 6, extra=(irlib.LifeQuantile(0.01),)
            ),
        ),
        (
            Origin.example("relief-times", "Relief"),
            Analysis(irlib.fit(irlib.example("relief-times"), model="eir", scale=2.0), 1.5),
        ),
        (
            Origin.simulated(SCHEME, LAW, 20, 3),
            Analysis(irlib.fit(SCHEME.sample(LAW, 20, seed=3)), 2000),
        ),
        (Origin.edited(FUZZY), Analysis(irlib.fit(FUZZY), 1800, method="tierney-kadane")),
        (
            Origin.pasted(LATE, Choices(entry="seit")),
            Analysis(irlib.fit(irlib.read_lifetimes(LATE, entry="seit")), 200),
        ),
    ],
)
def test_its_code_reproduces_its_numbers(origin, analysis, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's.csv").write_bytes(TEXT)
    page, names = body(report(analysis, origin)), {}
    exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', page, re.DOTALL)[1]), names)
    assert capsys.readouterr().out.splitlines()[0] in html.unescape(page)
    summary = names["summary"]
    for name in ("reliability", "b10", "median"):
        shown = analysis.estimates(analysis.selection.used, hpd=True)[name]
        assert summary.loc[name, ["mle", "bayes", "hpd_low"]].tolist() == [
            shown.mle,
            shown.bayes,
            shown.hpd[0],
        ]
        assert f"<td><span>{irlib.text.number(shown.mle)}</span>" in page


def test_a_rejected_model_gives_way_to_the_better_answer():
    data = irlib.example("generator-fans")
    page = body(report(Analysis(irlib.fit(data), 4000), Origin.example("generator-fans", "Fans")))
    weibull = irlib.fit(data, model="weibull").bayes(irlib.Reliability(4000))
    assert f"<h1>About {weibull:.1%} of units" in page
    assert (
        page.index("Model: Weibull")
        < page.index("which the data reject")
        < page.index("Model: inverse")
    )


def test_it_says_how_the_data_were_read_and_needs_no_network():
    page = body(
        report(
            Analysis(irlib.fit(irlib.read_lifetimes(TEXT, failed=2)), 150),
            Origin.file("a.csv", CODED),
        )
    )
    for part in (
        "<code>hours</code> as the time",
        "4 failed, 1 still running",
        "cannot be checked",
    ):
        assert part in page
    assert f"irlib {irlib.__version__}" in page
    assert not re.search(r'(src|href)="(?!data:)', page)


def test_the_users_text_stays_text():
    markup = "</script><img src=x>"
    data = replace(irlib.example("ball-bearings"), label=markup, notes=(f"Used `{markup}`.",))
    assert "<img src=x" not in report(Analysis(irlib.fit(data), 50), Origin.file(markup, Choices()))


def test_data_with_no_estimate_still_get_a_report():
    data = irlib.Lifetimes.from_times([100, 200], failed=[0, 0])
    assert "At least" in body(report(Analysis(irlib.fit(data), 150), Origin.edited(data)))


def test_its_title_names_the_group_that_was_kept():
    origin = Origin.file("pumps.csv", Choices(where=(("Supplier", "Borg"),)))
    page = report(Analysis(irlib.fit(irlib.example("ball-bearings")), 50), origin)
    assert "pumps.csv, only Supplier = Borg ·" in page


def test_the_chosen_quantity_leads():
    fit = irlib.fit(irlib.example("ball-bearings"))
    page = report(
        replace(Analysis(fit, 50), focus=irlib.B10()), Origin.example("ball-bearings", "Balls")
    )
    assert f"<h1>10% of units fail by about {fit.bayes(irlib.B10()):.3g} million" in page
