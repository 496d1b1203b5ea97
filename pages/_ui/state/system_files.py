"""A visitor's files for a stress-strength system, and the sample that each one holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from zlib import crc32

from irlib.analyses.stress_strength import ROLES
from irlib.data import Choices, Table
from irlib.data.columns.system import by_name, side_by_side
from pages._ui.state import settings
from pages._ui.state.uploads import Upload, from_link


@dataclass
class SystemFiles:
    """A role keeps its file until that is removed, and its reading choices even then."""

    contents: dict[str, bytes] = field(default_factory=dict)
    uploads: dict[str, Upload] = field(default_factory=dict)
    """The file of each role that has one."""
    listed: dict[str, str] = field(default_factory=dict)
    """The name of each file that the upload box lists, by the box's id for it."""

    @property
    def has_upper(self) -> bool:
        upper = self.uploads.get("upper")
        return len(self.contents) > 2 or bool(upper and upper.guessed.time)

    def follow(self, box: Mapping[str, tuple[str, bytes]]) -> None:
        """Take what was added to the upload box, and let go of what was removed from it."""
        contents = dict(self.contents)
        for gone in self.listed.keys() - box.keys():
            del contents[self.listed.pop(gone)]
        for key, (name, content) in box.items():
            if key not in self.listed:
                names = (name, *(f"{name} ({i + 2})" for i in range(len(box))))
                self.listed[key] = next(n for n in names if n not in self.listed.values())
                contents[self.listed[key]] = content
        self._hold(contents)

    def remove(self, name: str) -> None:
        self._hold({other: content for other, content in self.contents.items() if other != name})

    def assign(self, role: str, name: str | None) -> None:
        """The visitor's own choice. A link names the file only by a checksum."""
        if name:
            settings.write(f"ss.{role}.file", _checksum(self.contents[name]))
            self._give(role, name)

    def _hold(self, contents: dict[str, bytes]) -> None:
        before, alone, self.contents = self.uploads, len(self.contents) == 1, contents
        guessed, self.uploads = self._guess(), {}
        marked = {_checksum(content): name for name, content in contents.items()}
        for role in ROLES:
            old, name = before.get(role), marked.get(settings.text_of(f"ss.{role}.file") or "")
            # A lone file stands in for every role, but keeps only those with choices of their own.
            if not name and old and old.name in contents and (not alone or old.wished != Choices()):
                name = old.name
            if name and old and (old.name, old.content) == (name, contents[name]):
                self.uploads[role] = old
            elif name:
                self.assign(role, name)
        taken = {upload.name for upload in self.uploads.values()}
        for role, name in guessed.items():
            if role not in self.uploads and (
                name not in taken or len(contents) == 1 or role in self._columns(name)
            ):
                self._give(role, name)

    def _guess(self) -> dict[str, str]:
        """Roles from the names of the files, or of their columns. The rest are asked."""
        if len(self.contents) == 1:
            return dict.fromkeys(ROLES, next(iter(self.contents)))
        shared = {
            role: name
            for name in self.contents
            if len(roles := self._columns(name)) > 1
            for role in roles
        }
        return shared | by_name(name for name in self.contents if name not in shared.values())

    def _columns(self, name: str) -> dict[str, str]:
        table = Upload(name, self.contents[name]).table()
        return by_name(table.columns) if isinstance(table, Table) else {}

    def _give(self, role: str, name: str) -> None:
        columns, guessed = self._columns(name), Choices()
        if role in columns and len(columns) > 1:
            guessed = side_by_side(columns[role])
        elif role in columns and len(self.contents) == 1:
            guessed = Choices(time=columns[role])
        earlier = settings.read(f"ss.{role}.read", Choices(), from_link).keywords()
        self.uploads[role] = Upload(name, self.contents[name], guessed, earlier)


def _checksum(content: bytes) -> str:
    return f"{crc32(content):08x}"
