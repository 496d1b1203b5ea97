"""Random samples in random dialects read back, and no bytes cause a crash."""

import csv
import io
import re
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from irlib.data import AmbiguousDataError, Choices, guess_roles, interpret, load_table
from irlib.errors import InputError

repeatable = settings(derandomize=True, database=None, deadline=None, max_examples=300)

STATUSES = [
    ("status", "F", "S"),
    ("State", "failed", "Suspended"),
    ("event", "1", "0"),
    ("censored", "FALSE", "TRUE"),
]
PIECES = [
    *"0125,,;\t|  \n\n\n\"'.+-<>#*()[]=:&FSe",
    *("time", "status", "count", "lower", "upper", "start", "end", "a,b,c", "failures", "censored"),
    *("12", "1,200", "inf", "NA", "2024-01-31", "1/2/24", "sep=", "c(", "Total", "٣", "é", "\r"),
]


@st.composite
def files(draw):
    """A sample, the bytes of some way to save it, their decimal mark, and whether it is hidden."""
    row = st.tuples(st.integers(1, 10**8), st.booleans(), st.integers(1, 50))
    decimals = draw(st.integers(0, 4))
    rows = draw(st.lists(row, min_size=2, max_size=12))
    sample = [(whole / 10**decimals, failed, count) for whole, failed, count in rows]
    separator = draw(st.sampled_from(",;\t| "))
    point, group = draw(st.sampled_from([(".", ""), (".", ","), (",", ""), (",", ".")]))
    header, yes, no = draw(st.sampled_from(STATUSES))
    marks = str.maketrans({".": point, ",": group})
    columns = [
        [draw(st.sampled_from(["time", "Hours", "Durée"]))]
        + [f"{time:,.{decimals}f}".translate(marks) for time, _, _ in sample],
        [header] + [yes if failed else no for _, failed, _ in sample],
        ["count"] + [str(count) for _, _, count in sample],
    ]
    if draw(st.booleans()):
        columns.append(["serial"] + [f"P{i}" for i in range(len(sample))])
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = io.StringIO()
    text.write(draw(st.sampled_from(["", "\n", "Seal test, rig 4\n\n", "# made in 2024\n"])))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n")
    writer.writerows(zip(*draw(st.permutations(columns)), strict=True))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    content = text.getvalue().replace("\n", line_end).encode(encoding)
    # With `1.234` for 1234 and nothing to show it, these are also the bytes of another sample.
    twofold = group == "." and all(re.fullmatch(r"\d{1,3}(\.\d{3})?", t) for t in columns[0][1:])
    return sample, content, "point" if point == "." else "comma", twofold


@repeatable
@given(files())
def test_any_sample_in_any_dialect_reads_back(file):
    sample, content, decimal, twofold = file
    table = load_table(content)
    try:
        data = interpret(table, Choices(decimal=decimal if twofold else None))
    except AmbiguousDataError as doubt:
        assert doubt.option == "decimal"
        data = interpret(table, Choices(decimal=decimal))
    assert list(zip(data.a, data.masks["exact"], data.counts, strict=True)) == sample


@settings(repeatable, max_examples=600)
@given(
    st.binary(max_size=60)
    | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode())
)
def test_any_bytes_give_lifetimes_or_our_own_error_and_questions_come_to_an_end(content):
    with suppress(InputError):
        table, choices = load_table(content), Choices(skip_bad_rows=True)
        table.preview()
        for _ in range(10):
            try:
                guess_roles(table, choices)
                assert interpret(table, choices).units > 0
                return
            except AmbiguousDataError as doubt:
                choices = choices.answer(doubt.option, doubt.candidates[-1:] or "2030-01-01")
        raise AssertionError(f"still asking after {choices}")
