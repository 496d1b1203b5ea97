"""The commands that run Monte Carlo studies: `simulate` and `reproduce`."""

import argparse
import sys
from contextlib import nullcontext

import pandas as pd
from tqdm import tqdm

import irlib
from irlib.cli.workers import Workers
from irlib.document import Notes, Table, json, text
from irlib.document.cells import as_text
from irlib.document.csv import to_csv
from irlib.model.losses import Squared
from irlib.simulation.display import tables
from irlib.simulation.display.latex.papers import paper_latex
from irlib.simulation.display.latex.studies import study_latex
from irlib.simulation.display.tables import study_in_full
from irlib.simulation.engine import Results
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.published.reproduction import overall, printed_figures
from irlib.simulation.study import validate_cell_count
from irlib.validation import validate_whole


def simulate(args: argparse.Namespace) -> None:
    validate_whole("`--workers`", args.workers, most=1024)
    study = irlib.load_study(args.study)
    validate_cell_count(study)
    for (name, quantity), reason in study.impossible().items():
        print(f"{name}, {quantity}: {reason}", file=sys.stderr)
    total = study.replications * study.cell_count
    with (
        tqdm(total=total, unit=" replications", unit_scale=True, disable=None) as bar,
        Workers(args.workers) if args.workers > 1 else nullcontext() as pool,
    ):
        results = irlib.simulate(study, executor=pool, progress=bar.update)
    if args.latex:
        print(study_latex(results, _measures(results)), end="")
    elif not _print_rows(study_in_full(results), args):
        _print_study(results)


def _measures(results: Results) -> list[str]:
    table, shown = results.table, ["mean", "mse", "efficiency", "coverage"]
    if results.study.risk != Squared():
        shown.append("risk")
    if table.loc[table["measure"] == "missing", "value"].any():
        shown.append("missing")
    return shown


def _print_study(results: Results) -> None:
    table, shown = results.table, _measures(results)
    noted = table[table["measure"].isin(shown) & (table["note"] != "")]
    notes = [
        f"{'; '.join(rows['estimator'].unique())} ({', '.join(rows['measure'].unique())}): {note}"
        for note, rows in noted.groupby("note", sort=False)
    ]
    legend = "Each figure is simulated ± its standard error, with the exact value in brackets."
    cells = Table("", lambda: tables.study(results, shown))
    winners = Table("", lambda: tables.winners(results))
    print(text.paragraphs([cells, legend, winners, Notes(notes)]), end="")


def reproduce(args: argparse.Namespace) -> None:
    frame, paper = irlib.reproduce(args.name), PAPERS[args.name]
    verbatim = frame.assign(**printed_figures(args.name, as_text=True))
    if args.latex:
        print(paper_latex(args.name, frame), end="")
    elif args.csv:
        print(verbatim.to_csv(index=False, lineterminator="\n"), end="")
    elif not _print_rows(frame, args):
        heading = f"{paper.citation}: {paper.title}\n{paper.design}"
        figures = Table("", lambda: as_text(verbatim))
        print(text.paragraphs([heading, figures, overall(frame), Notes(paper.differences)]), end="")


def _print_rows(frame: pd.DataFrame, args: argparse.Namespace) -> bool:
    """Print the frame for a program to read, if that was asked for."""
    if args.csv:
        print(to_csv(frame), end="")
    elif args.json:
        rows = frame.astype(object).where(frame.notna()).to_dict("records")
        print(json.dumps({"rows": rows}), end="")
    return args.csv or args.json
