"""Write a report's file, at the cost of nothing but an earlier report."""

import errno
import os
import re
import shutil
import uuid
from pathlib import Path

from irlib.errors import InputError
from irlib.text import printable, quoted

_ENDING = re.compile(rb'<p class="quiet">Made with irlib [^<]+</p>\s*</body>\s*</html>\s*\Z')
"""How the reports of every version end. No file of data can, since the reader refuses HTML."""


def write_report(name: str, page: str) -> None:
    target, content = Path(name), printable(page).encode()
    try:
        if target.exists() and not target.is_file():  # a pipe or a device has nothing to lose
            target.write_bytes(content)
        elif target.exists() and target.stat().st_size and not _is_report(target):
            raise InputError(
                f"The report would overwrite {quoted(target)}, which is not an irlib report. "
                "Give it another name."
            )
        else:
            _replace(Path(os.path.realpath(target)), content)
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(target)}: {error.strerror}. Choose another path."
        ) from None


def _is_report(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(100).lstrip()
        file.seek(max(0, path.stat().st_size - 200))
        return start.startswith(b"<!doctype html>") and bool(_ENDING.search(file.read()))


def _replace(target: Path, content: bytes) -> None:
    """All of the content, or no change at all."""
    if os.path.lexists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".irlib-{uuid.uuid4().hex}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
