"""Finds the files of a result's last commit, as the Java class Snapshot does."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pyarrow as pa
import pyarrow.fs
import pyarrow.parquet as pq

from punctum._errors import PunctumError

NEWEST_FORMAT = 2
RECORD = re.compile(r"_run-([1-9]\d{0,17})\.json")
PART = re.compile(r"part-[0-9a-f]{15}-[0-9a-f]{15}\.parquet")
REDO = "Restore it, or make the result again with overwrite=True."

Location = str | os.PathLike[str]


def at_home(text: str) -> str:
    """Does for ~/ what a shell would have done."""
    return os.path.expanduser(text) if text.startswith("~/") else text


def absolute(path: Location) -> str:
    """Keeps a local path valid if the working folder changes."""
    location = at_home(os.fspath(path))
    return location if re.match(r"\w[\w+.-]+:/", location) else os.path.abspath(location)


def file_system(location: str) -> tuple[Any, str]:
    """Takes a path as Hadoop writes it."""
    if re.match(r"(?!file:)\w[\w+.-]+://", location):
        try:
            system, path = pyarrow.fs.FileSystem.from_uri(re.sub("^s3a:", "s3:", location))
        except (OSError, pa.ArrowException) as error:
            raise PunctumError(f"pyarrow cannot reach {location}: {error}") from None
        return system, path.rstrip("/")
    return pyarrow.fs.LocalFileSystem(), os.path.abspath(re.sub("^file:(//)?", "", location))


class Snapshot:
    """It is whole even if a later run is under way, or was killed. It writes nothing."""

    def __init__(self, location: str) -> None:
        self._location = location
        self._system, self._root = file_system(location)
        try:
            self.record = self._read_record()
        except OSError as error:
            raise PunctumError(f"Cannot read {location}: {error}") from None

    def files(self, table: str) -> list[str]:
        return [file["name"] for file in self.record["files"] if file["table"] == table]

    @contextmanager
    def parquet(self, table: str, name: str) -> Iterator[Any]:
        shown = f"{self._location}/{table}/{name}"
        try:
            found = next((info for info in self._places(table, name) if info.is_file), None)
            if found is None:
                raise PunctumError(
                    f"{shown} is missing. If a run has changed the result, open it again. "
                    f"Otherwise the file was deleted. {REDO}"
                )
            if found.size != self.record.get("lengths", {}).get(name, found.size):
                raise PunctumError(f"{shown} is not as long as it was written. {REDO}")
            with self._system.open_input_file(found.path) as file:
                yield pq.ParquetFile(file, page_checksum_verification=True)
        except (OSError, pa.ArrowException) as error:
            raise PunctumError(f"Cannot read {shown}: {error}. {REDO}") from None

    def _places(self, table: str, name: str) -> Iterator[Any]:
        yield self._system.get_file_info(f"{self._root}/{table}/{name}")
        # A run moves the files that it replaces here, before it commits.
        for workspace in self._list(f"{self._root}/_punctum"):
            yield self._system.get_file_info(f"{workspace.path}/retired/{table}/{name}")

    def _list(self, folder: str) -> list[Any]:
        if self._system.get_file_info(folder).type != pyarrow.fs.FileType.Directory:
            return []
        return list(self._system.get_file_info(pyarrow.fs.FileSelector(folder)))

    def _read_record(self) -> dict[str, Any]:
        names = {info.base_name for info in self._list(self._root)}
        commits = sorted((int(m[1]) for m in map(RECORD.fullmatch, names) if m), reverse=True)
        for commit in commits:
            for name in sorted(names & {f"_run-{commit}.json", f"_run-{commit}.spare"}):
                with self._system.open_input_stream(f"{self._root}/{name}") as file:
                    try:
                        record = json.loads(file.read())
                    except ValueError:
                        continue  # It is torn, as after a power cut.
                return self._checked(record, commit)
        if commits:
            raise PunctumError(f"{self._location}/_run-{commits[0]}.json is damaged. {REDO}")
        raise self._no_result()

    def _checked(self, record: Any, commit: int) -> dict[str, Any]:
        shown = f"{self._location}/_run-{commit}.json"
        match record:
            case {"formatVersion": int(version)} if version > NEWEST_FORMAT:
                raise PunctumError(
                    f"{shown} has format {version}, from Punctum {record.get('productVersion')}. "
                    f"This release reads formats up to {NEWEST_FORMAT}: upgrade it."
                )
            case {"kind": "table"}:
                raise self._no_result()
            case {"formatVersion": int(), "counts": dict(), "settings": dict(), "files": list()}:
                if record.get("commit") == commit and all(map(_is_part, record["files"])):
                    return dict(record)
        raise PunctumError(f"{shown} is damaged, or is not Punctum's run record. {REDO}")

    def _no_result(self) -> PunctumError:
        absent = self._system.get_file_info(self._root).type == pyarrow.fs.FileType.NotFound
        return PunctumError(
            f"{self._location} {'does not exist' if absent else 'is not a Punctum result'}. "
            "Give the folder that was the output of a finished reconstruction."
        )


def _is_part(file: Any) -> bool:
    match file:
        case {"table": "signals" | "quality", "name": str(name)}:
            return PART.fullmatch(name) is not None
    return isinstance(file, dict) and file.get("table") == "inputs"
