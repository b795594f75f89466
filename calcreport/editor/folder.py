"""The folder that the editor works in. Every file name from the browser is validated here."""

import hashlib
import os
import re
import threading
from collections.abc import Iterator, Mapping
from itertools import count, islice
from pathlib import Path, PurePosixPath

from calcreport.editor.yaml_edits.file_bytes import encoded_like
from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import listed
from calcreport.reading.text.source import LARGEST_CASE, Source, confined, decode, read_bytes
from calcreport.report.outputs import blamed_on, write_all

CASE_ENDINGS = (".yaml", ".yml", ".json")
_DATA_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".png", ".jpg", ".jpeg", ".pdf", ".docx")
FILE_ENDINGS = (*CASE_ENDINGS, *_DATA_ENDINGS)
LARGEST_DRAFT = 4 * LARGEST_CASE
_DEEPEST, _MOST_FOLDERS, _MOST_FILES = 2, 200, 500  # limits on a listing
# Names that are unsafe on Windows, where some are devices and a colon opens a data stream.
_UNPORTABLE = re.compile(
    r'(?i)[<>:"|?*\x00-\x1f]|(?:^|/)(?:con|prn|aux|nul|com\d|lpt\d) *(?:[./]|$)|[ .]/'
)


class ChangedOnDisk(CalcReportError):
    pass


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class CaseFolder:
    """Names are relative, with forward slashes."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._writing = threading.Lock()

    def path(self, name: str, endings: tuple[str, ...] = CASE_ENDINGS) -> Path:
        try:
            path = self.root / confined(name)
        except ValueError:
            raise CalcReportError(f"{name} is outside the editor's folder.") from None
        if _UNPORTABLE.search(name) or len(name) > 200:
            raise CalcReportError(f"'{name}' cannot be the name of a file. Choose a plainer one.")
        if endings and path.suffix.lower() not in endings:
            raise CalcReportError(f"The name {name} must end in {listed(endings, 'or')}.")
        if not (self._holds(path) and self._holds(path.parent)):
            raise CalcReportError(f"{name} is a link that leads out of the editor's folder.")
        return path

    def read(self, name: str) -> tuple[str, str]:
        """Returns a case's text, and the digest that `save` uses to detect a change on disk."""
        try:
            content = read_bytes(self.path(name), LARGEST_CASE)
            return decode(content), digest_of(content)
        except ValueError as error:
            raise CalcReportError(f"{name} cannot be opened: {error}.") from None

    def source(self, name: str, text: str) -> Source:
        """A case as it would be if it were saved."""
        path = self.path(name)
        content = encoded_like(_content(path, LARGEST_CASE) or b"", text)
        if len(content) > LARGEST_CASE:
            raise CalcReportError(f"A case may have at most {LARGEST_CASE / 1e6:g} MB.")
        return Source(name, content, path.parent)

    def save(self, name: str, text: str, digest: str) -> str:
        """Returns the new digest."""
        with self._writing:
            path, content = self.path(name), self.source(name, text).content
            old = _content(path, LARGEST_CASE)
            if old != content:
                if old is None or digest_of(old) != digest:
                    raise ChangedOnDisk(f"{name} has changed on disk since it was opened here.")
                write_all({path: content})
            return digest_of(content)

    def create(self, name: str, content: bytes, files: Mapping[str, bytes]) -> None:
        """A new case, with the files that it names. Nothing is overwritten."""
        with self._writing:
            path, beside = self.path(name), PurePosixPath(name).parent
            if os.path.lexists(path):
                raise CalcReportError(f"{name} already exists. Choose another name.")
            contents = {path: content}
            for file, data in files.items():
                place = self.path(str(beside / file), ())
                if place == path or (os.path.lexists(place) and _content(place, len(data)) != data):
                    raise CalcReportError(
                        f"This case needs its own {file}, and that name is taken. Put the case in a "
                        f"new folder, with a name such as {path.stem}/{path.name}."
                    )
                if not place.exists():
                    contents[place] = data
            write_all(contents)

    def add_file(self, case: str, file: str, content: bytes) -> str:
        """Copies a file into a case's folder, and returns the name that it has there."""
        beside, file = PurePosixPath(case).parent, re.split(r"[/\\]", file)[-1]
        self.path(case)
        with self._writing:
            for name in _numbered(file):
                path = self.path(str(beside / name), FILE_ENDINGS)
                if not os.path.lexists(path):
                    write_all({path: content})
                if _content(path, len(content)) == content:
                    break
        return name

    def free_name(self, name: str) -> str:
        return next(each for each in _numbered(name) if not os.path.lexists(self.root / each))

    def files(self, endings: tuple[str, ...], beside: str = "") -> list[str]:
        """Lists files, to a limited depth, relative to the root or to the folder of the case `beside`."""
        top, found = self.path(beside).parent if beside else self.root, list[str]()
        for folder, folders, names in islice(os.walk(top), _MOST_FOLDERS):
            below = Path(folder).relative_to(top)
            folders[:] = sorted(
                each
                for each in folders
                if len(below.parts) < _DEEPEST
                and each[0] != "."
                and self._holds(Path(folder, each))
            )
            found += (
                (below / each).as_posix()
                for each in sorted(names)
                if each[0] != "."
                and each.lower().endswith(endings)
                and self._holds(Path(folder, each))
            )
        return found[:_MOST_FILES]

    def draft(self, name: str) -> bytes | None:
        """The edits to a case that are not yet saved."""
        return _content(self._draft_path(name), LARGEST_DRAFT)

    def keep_draft(self, name: str, content: bytes | None) -> None:
        path = self._draft_path(name)
        with self._writing, blamed_on(path):
            if content:
                write_all({path: content})
            else:
                path.unlink(missing_ok=True)

    def _draft_path(self, name: str) -> Path:
        path = self.path(name)
        draft = path.with_name(f".{path.name}.unsaved")
        if draft.is_symlink():
            raise CalcReportError(
                f"{draft.name} is a link. Remove it, so that edits can be kept there."
            )
        return draft

    def _holds(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)


def _content(path: Path, limit: int) -> bytes | None:
    try:
        return read_bytes(path, limit)
    except ValueError:
        return None


def _numbered(name: str) -> Iterator[str]:
    path = PurePosixPath(name)
    yield name
    yield from (str(path.with_stem(f"{path.stem}-{n}")) for n in count(2))
