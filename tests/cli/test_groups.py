import html
import re

import pytest


def test_the_json_and_the_text_tell_one_story(run, samples):
    words = "groups", samples / "insulating_fluid.csv", "--by", "group", "--model", "weibull"
    result = run(*words, "--json")
    assert list(result["groups"]) == ["34 kV", "30 kV"]
    assert result["groups"]["30 kV"]["data"]["exact"] == 11
    assert f"about {result['ratios']['30 kV']['bayes']:.3g} times" in run(*words)
    turned = run(*words, "--baseline", "30 kV", "--json")["ratios"]["34 kV"]
    assert turned["bayes"] * result["ratios"]["30 kV"]["bayes"] == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("flags", [(), ("--model", "auto", "--age", "100")])
def test_the_reports_code_runs_and_names_stay_text(run, samples, tmp_path, flags, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(
        (samples / "batches.csv").read_text("utf-8").replace("E", "<i>E")
    )
    result = run("groups", "a.csv", "--by", "group", "--report", "r.html", "--json", *flags)
    page = re.sub(
        r"<script.*?</script>", "", (tmp_path / "r.html").read_text("utf-8"), flags=re.DOTALL
    )
    assert "<i>E" not in page
    names = {}
    exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', page, re.DOTALL)[1]), names)
    assert names["result"].ratio("B").bayes == pytest.approx(result["ratios"]["B"]["bayes"])


def test_one_group_is_refused(refusal, tmp_path):
    (tmp_path / "a.csv").write_text("hours,lot\n5,A\n6,A\n")
    assert "only one group" in refusal("groups", tmp_path / "a.csv", "--by", "lot")
