"""The commands that run Monte Carlo studies: `simulate` and `reproduce`."""

import argparse
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pandas as pd
from tqdm import tqdm

import irlib
from irlib import tables
from irlib.cli import output
from irlib.model.arrays import check_whole
from irlib.simulation.papers import PAPERS
from irlib.simulation.reproduction import overall


def simulate(args: argparse.Namespace) -> None:
    check_whole("`--workers`", args.workers, most=1024)
    study = irlib.load_study(args.study)
    total = study.replications * len(study.split())
    pool = None
    if args.workers > 1:  # forking a process that has threads can deadlock
        pool = ProcessPoolExecutor(args.workers, multiprocessing.get_context("spawn"))
    try:
        with tqdm(total=total, unit=" replications", unit_scale=True, disable=None) as bar:
            results = irlib.simulate(study, executor=pool, progress=bar.update)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    notes = [note for note in results.table["note"].unique() if note]
    if not _print_rows(results.table, args):
        legend = "Each figure is simulated ± its standard error, with the exact value in brackets."
        output.print_text(tables.study(results), legend, tables.winners(results), notes)


def reproduce(args: argparse.Namespace) -> None:
    frame = irlib.reproduce(args.name)
    if not _print_rows(frame, args):
        paper = PAPERS[args.name]
        heading = f"{paper.citation}: {paper.title}\n{paper.design}"
        output.print_text(heading, tables.as_text(frame), overall(frame), list(paper.differences))


def _print_rows(frame: pd.DataFrame, args: argparse.Namespace) -> bool:
    """Print the frame for a program to read, if that was asked for."""
    if args.csv:
        print(tables.to_csv(frame), end="")
    elif args.json:
        output.print_json({"rows": frame.astype(object).where(frame.notna()).to_dict("records")})
    return args.csv or args.json
