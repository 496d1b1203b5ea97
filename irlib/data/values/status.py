"""What the codes in a status column mean."""

import numpy as np

from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.patterns import is_error, is_missing
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code, names_censoring, polarity, side, state, words
from irlib.data.columns.profiles import interval_ends, profiles
from irlib.data.errors import AS_MODE, AmbiguousDataError, listed
from irlib.errors import InputError
from irlib.text import quoted

FAILED, RIGHT, LEFT, INTERVAL, UNKNOWN = range(5)
_KINDS = {"failed": FAILED, "right": RIGHT, "left": LEFT, "interval": INTERVAL}
_PHRASES = ("failed", "still running", "found already failed", "failed between inspections")
_BLANK = "(blank)"
_MOST_CODES = 200
_BRMS_SIDES = ({"right"}, {"left", "right"}, {"right", "interval"}, {"left", "right", "interval"})
_R_CODES = {"0": RIGHT, "1": FAILED, "2": LEFT, "3": INTERVAL}
_SURPYVAL_CODES = {"-1": LEFT, "0": FAILED, "1": RIGHT, "2": INTERVAL}  # Also those of brms.


def read_status(
    table: Table, column: str, failed: tuple[str, ...] | None, whole: Table
) -> tuple[Integers, str]:
    """Each row's kind, and a note on the codes.

    Codes are judged on the `whole` table: one group of a 1/2 file may hold nothing but 1.
    """
    every, index = whole.grid.distinct(whole.places[column])
    if len(every) > _MOST_CODES:
        raise InputError(
            f"{quoted(column)} has over {_MOST_CODES} different values, so it is not a status. "
            "Choose another status column, or none."
        )
    values, index = (every, index) if len(table) == len(whole) else distinct(table.cells(column))
    errors = dict.fromkeys(filter(is_error, every), UNKNOWN)
    every = [value for value in every if value not in errors]
    if not every:
        kinds = {}
    elif tool := _interval_codes(whole, column, every, failed):
        kinds = {value: tool.get(code(value), UNKNOWN) for value in every}
    elif failed is None:
        kinds = _kinds_from_words(every, column, table.header(column))
    else:
        kinds = _kinds_from_option(every, column, failed)
    kinds |= errors
    parts = [
        f"{listed(found)} as {phrase}"
        for kind, phrase in enumerate(_PHRASES)
        if (found := [value for value in values if kinds[value] == kind])
    ]
    note = f"In {quoted(column)}, took {'; '.join(parts) or 'no value as a status'}."
    rows = np.array([kinds[value] for value in values], dtype=np.int8)[index]
    for name in table.columns:
        if name != column and polarity(table.header(name)) == "left":
            flags, index = distinct(table.cells(name))
            rows[np.array([state(flag) == "true" for flag in flags])[index]] = LEFT
            note += f" Took the rows flagged in {quoted(name)} as {_PHRASES[LEFT]}."
    return rows, note


def _interval_codes(
    table: Table, column: str, values: list[str], failed: tuple[str, ...] | None
) -> dict[str, int] | None:
    """A tool's codes, if its code for an interval marks just the rows that have two ends."""
    codes = {code(value) for value in _filled(values)}
    tool = _R_CODES if "3" in codes else _SURPYVAL_CODES
    if not codes & {"2", "3"} or not codes <= tool.keys():
        return None
    if failed is None and tool is _SURPYVAL_CODES and "-1" not in codes:
        return None
    if failed is not None and FAILED not in {tool.get(code(value)) for value in failed}:
        return None
    columns = profiles(table)
    return tool if interval_ends(columns[column], columns.values()) else None


def _filled(values: list[str]) -> list[str]:
    """The values that are not missing. Beside blanks alone, `*` is a mark and so is kept.

    So is `none`, unless it stands beside flags or both outcomes, where it is Python's blank.
    """
    if set(values) == {"", "*"}:
        return ["*"]
    filled = [value for value in values if not is_missing(value)]
    states = set(map(state, filled))
    if states >= {"failed", "right"} or states & {"true", "false"}:
        return filled
    return [value for value in values if value in filled or code(value) == "none"]


def _kinds_from_words(values: list[str], column: str, header: str) -> dict[str, int]:
    filled = _filled(values)
    codes = {code(value) for value in filled}
    states = {value: state(value) for value in filled}
    true = polarity(header)
    only_f = codes == {"f"} and (side(header) == "failed" or words(header) == ["e"])
    if "t" in codes:
        states = {value: "false" if code(value) == "f" else s for value, s in states.items()}
    if names_censoring(header) or codes - {"none"} in _BRMS_SIDES:
        states |= {value: "failed" for value in filled if code(value) == "none"}
    found = set(states.values())
    unknown = [v for v in filled if states[v] is None and any(map(str.isalpha, v))]
    flagged = bool(found & {"true", "false"})
    other_numbers = any(value.lstrip("-").isdigit() for value in codes - {"0", "1"})
    worded = bool(found & set(_KINDS))
    unsettled = (flagged and true is None) or other_numbers
    no_failure = not flagged and not found & {"failed", "left", "interval"}
    blanks = len(filled) < len(values)
    # S and N, J and N, or V and F are yes and no in other languages.
    initials = len(codes) == 2 and all(len(value) == 1 and value.isalpha() for value in codes)
    foreign = initials and not (found <= set(_KINDS) or found == {"true", "false"})
    if (
        only_f
        or foreign
        or unknown
        or (unsettled and "failed" not in found)
        or (no_failure and (None in found or blanks))
        or (blanks and len(found) == 1)
    ):
        candidates = list({code(value): value for value in sorted(filled)}.values())
        if blanks:
            candidates.append(_BLANK)
        question = f"Which values in {quoted(column)} mean that the unit failed?"
        if unknown and worded:
            question = f"The meaning of {listed(unknown)} is not known. {question}"
            question += " The others will be taken as censored."
        elif unsettled and not worded:
            question += " Tools disagree on such codes."
        if len(unknown) > 1 or (codes >= {"0", "1", "2"} and "-1" not in codes):
            question += f" If they are causes, {AS_MODE}"
        raise AmbiguousDataError(question, "failed", candidates, multiple=True)
    meanings = dict(_KINDS)
    if true is not None and not unsettled:
        meanings |= {"true": _KINDS[true], "false": RIGHT if true == "failed" else FAILED}
    return {value: meanings.get(states.get(value) or "", UNKNOWN) for value in values}


def _kinds_from_option(values: list[str], column: str, failed: tuple[str, ...]) -> dict[str, int]:
    """The values named are failures, and the rest still running unless they say otherwise."""
    filled = _filled(values)
    codes = {value: code(value) if value in filled else _BLANK for value in values}
    wanted = {codes.get(value, _BLANK if is_missing(value) else code(value)) for value in failed}
    present = set(codes.values())
    if "none" in present and (_BLANK in wanted - present or "none" in map(code, failed)):
        wanted = wanted - {_BLANK} | {"none"}
    absent = [value for value in failed if code(value) not in present and not is_missing(value)]
    # A sample with no failures has no failure code, but otherwise an absent code is a mistake.
    if absent and not (len(present) == 1 and all(state(v) or code(v) == "2" for v in absent)):
        raise InputError(
            f"{quoted(column)} never holds {listed(absent, 'or')}. "
            f"Choose the failure codes from {listed(values, most=20)}."
        )
    others = present - wanted
    surpyval = wanted == {"0"} and words(column) in (["c"], ["censoring"], ["censor"])
    surpyval |= wanted == {"0"} and present >= {"-1", "1"}
    flags_left = polarity(column) == "left"

    def kind(value: str) -> int:
        if flags_left and state(value) in ("true", "false"):
            return LEFT if state(value) == "true" else FAILED
        if value in wanted:
            return _KINDS[said] if (said := state(value)) in ("left", "interval") else FAILED
        if value == _BLANK:
            return RIGHT if others == {_BLANK} else UNKNOWN
        if surpyval and value in ("-1", "2"):
            return _SURPYVAL_CODES[value]
        if not any(map(str.isalnum, value)) and state(value) is None and len(others) > 1:
            return UNKNOWN
        return _KINDS[said] if (said := state(value)) in ("left", "interval") else RIGHT

    return {value: kind(codes[value]) for value in values}
