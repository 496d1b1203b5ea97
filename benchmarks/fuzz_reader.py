"""Feed the reader mutated files: `python -m benchmarks.fuzz_reader SECONDS [FILES…]`.

Anything but a result or an `IrlibError` is a finding, and so is a warning or a hang. The first
input of each kind is saved. The input in hand is kept too, in case it ends the process.
"""

import argparse
import faulthandler
import io
import random
import signal
import tempfile
import time
import traceback
import warnings
import zipfile
from importlib.resources import files
from pathlib import Path

from irlib.data import AmbiguousDataError, BadRowsError, read_lifetimes
from irlib.data.examples import TEMPLATES
from irlib.errors import IrlibError

PATIENCE = 20  # Seconds, for one file and all its questions.
PIECES = [
    *(bytes([byte]) for byte in b"\x00\xff\n\r\t ,;|\"'#+-*<>:.()[]=09"),
    *(b"NA", b"inf", b"1e999", b"1e-320", b"-1", b"9" * 30, b"\xef\xbb\xbf", b"sep=;\n", b"\n\n"),
    *(b"2024-02-30", b"9999-12-31", b"3 days 18:00:00", b"99:99", b"time", b"status", b"Total"),
    *(text.encode() for text in ("٣", "²", "\u00a0", "İ", "時間")),
]


def mutated(content: bytes, rng: random.Random, others: list[bytes]) -> bytes:
    """A few random edits. Most edits of an archive go inside a part, past its checksum."""
    if zipfile.is_zipfile(io.BytesIO(content)) and rng.random() < 0.9:
        source, saved = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
        names = source.namelist()
        chosen = rng.choice(names + 5 * [n for n in names if "sheet" in n or "content" in n])
        with zipfile.ZipFile(saved, "w") as archive:
            for name in names:
                part = source.read(name)
                archive.writestr(name, mutated(part, rng, others) if name == chosen else part)
        return saved.getvalue()
    data = bytearray(content)
    for _ in range(rng.choice((1, 1, 2, 4, 8))):
        at, length = rng.randrange(len(data) + 1), rng.choice((1, 1, 3, 10, 100))
        match rng.randrange(6):
            case 0:
                data[at : at + 1] = rng.randbytes(1)
            case 1:
                del data[at : at + length]
            case 2:
                data[at:at] = data[at : at + length] * rng.choice((1, 2, 50))
            case 3:
                data[at:at] = rng.choice(others)[:length]
            case 4:
                data[at : at + rng.randrange(2)] = rng.choice(PIECES)
            case _:
                data = data.replace(data[at : at + 1] or b",", rng.choice(PIECES), length)
    return bytes(data)


def read(content: bytes, rng: random.Random, options: dict[str, object]) -> None:
    """Read as a user would, adding to `options` an offered answer to each question."""
    for _ in range(8):
        try:
            read_lifetimes(content, **options).describe()
            return
        except AmbiguousDataError as question:
            options[question.option] = rng.choice(question.candidates or ("2030-01-01", "1000"))
        except BadRowsError:
            options["skip_bad_rows"] = True
        except IrlibError:
            return


class Hang(KeyboardInterrupt):
    """An interrupt, so that the reader cannot take it for a damaged file."""


def _hang(*_: object) -> None:
    raise Hang


def fuzz(seconds: float, seeds: list[bytes], seed: int) -> int:
    """Print each kind of finding once, and return how many kinds there were."""
    rng, folder = random.Random(seed), Path(tempfile.mkdtemp(prefix="fuzz-reader-"))
    print(f"Seed {seed}. Inputs are kept in {folder}.", flush=True)
    signal.signal(signal.SIGALRM, _hang)
    found, tried, end = set(), 0, time.monotonic() + seconds
    while time.monotonic() < end:
        content, options = mutated(rng.choice(seeds), rng, seeds), {}
        (folder / "current").write_bytes(content)
        tried += 1
        signal.alarm(PATIENCE)
        faulthandler.dump_traceback_later(3 * PATIENCE, exit=True)  # For a hang in compiled code.
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                read(content, rng, options)
            kinds = {f"{w.category.__name__} at {w.filename}:{w.lineno}": w.message for w in caught}
        except (Exception, Hang) as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [frame for frame in frames if "irlib" in frame.filename][-1]
            kinds = {f"{type(error).__name__} at {last.filename}:{last.lineno}": error}
        finally:
            signal.alarm(0)
            faulthandler.cancel_dump_traceback_later()
        for kind in kinds.keys() - found:
            found.add(kind)
            (path := folder / f"finding-{len(found)}").write_bytes(content)
            print(f"{kind}: {str(kinds[kind])[:200]}\n  {path} with {options}", flush=True)
    print(f"{tried:,} files, {len(found)} kinds of finding.")
    return len(found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float)
    parser.add_argument("files", nargs="*", type=Path, help="more files to mutate")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    args = parser.parse_args()
    samples = [path for path in (files("irlib.data") / "samples").iterdir() if path.is_file()]
    seeds = [path.read_bytes() for path in (*sorted(samples, key=str), *args.files)]
    seeds += [template.encode() for template in TEMPLATES.values()]
    raise SystemExit(1 if fuzz(args.seconds, seeds, args.seed) else 0)


if __name__ == "__main__":
    main()
