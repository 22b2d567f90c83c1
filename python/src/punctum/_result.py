"""Reads a stored result with pyarrow, and without Java."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from punctum._errors import PunctumError
from punctum._signal import Signal
from punctum._store import REDO, Location, Snapshot, absolute

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

BOOKKEEPING = ("input_file_keys", "input_fingerprint")
SIGNALS_DRAWN = 3
MOST_PIXELS_DRAWN = 1 << 24


class Segment(NamedTuple):
    """Where a row of pixels is stored, and where it belongs."""

    file: str
    group: int
    row: int
    offset: int
    shape: tuple[int, int]


def open(path: Location) -> "Result":
    """Opens the last commit of a result. Pixels are read only when a signal is asked for."""
    result = Result(path)
    _ = result.record
    return result


class Result(Mapping[Any, Signal]):
    """The signals of a result by their ids, which match as text: 7 is "7"."""

    # A mapping would compare by reading all its signals.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, path: Location) -> None:
        self.path = absolute(path)
        self._last_group: tuple[tuple[str, int], Any] | None = None

    @property
    def record(self) -> dict[str, Any]:
        """The run record, with the `settings` and the `counts` of signals by status."""
        return self._snapshot.record

    @cached_property
    def quality(self) -> "pd.DataFrame":
        """One row for each signal, in the order of the ids."""
        return self._quality.to_pandas(integer_object_nulls=True).astype(
            # Counts that may be null stay numbers, and ids stay exact.
            {field.name: "Int64" for field in self._quality.schema if field.type == pa.int64()}
        )

    def to_xarray(self, ids: Iterable[Any] | None = None) -> "xr.Dataset":
        """Views signals of one shape as an array of (signal_id, y, x), which is read on demand.

        By default these are all that were not rejected. Their quality is in the coordinates.
        """
        from punctum._xarray import dataset

        if ids is None:
            ids = (key for key in self if str(key) in self._segments)
        chosen = [self._ids[self._row(key)] for key in ids]
        shapes = {self._shape(key) for key in chosen}
        if len(shapes) != 1 or None in shapes:
            found = ", ".join(sorted("{}x{}".format(*s) if s else "rejected" for s in shapes))
            raise PunctumError(
                f"An array needs signals of one shape, and these are: {found or 'none'}. "
                "Choose some with to_xarray(ids)."
            )
        return dataset(self, chosen, self._quality.take([self._row(key) for key in chosen]))

    def __getitem__(self, key: Any) -> Signal:
        quality = self._quality.slice(self._row(key), 1).to_pylist()[0]
        signal_id = quality.pop("signal_id")
        rejected = quality["status"] == "rejected"
        return Signal(signal_id, quality, {} if rejected else self._pixels(signal_id))

    def __contains__(self, key: object) -> bool:
        return key is not None and str(key) in self._rows

    def __iter__(self) -> Iterator[Any]:
        return (key for key in self._ids if key is not None)

    def __len__(self) -> int:
        return len(self._rows)

    def __fspath__(self) -> str:
        return self.path

    def __repr__(self) -> str:
        if not self._is_open():
            return f"<Result {self.path}: not opened>"
        counts = self.record["counts"]
        said = ", ".join(f"{counts.get(name, 0)} {name}" for name in ("ok", "degraded", "rejected"))
        unfinished = "" if self.record.get("complete", True) else "; its run has not finished"
        return f"<Result {self.path}: {said}{unfinished}>"

    def _repr_html_(self) -> str | None:
        if not self._is_open():
            return None
        table = self.quality.dropna(axis="columns", how="all")
        parts = [f"<p>{escape(repr(self)[1:-1])}</p>", table.to_html(max_rows=10, index=False)]
        shapes = ((key, self._shape(key)) for key in self)
        drawn = (key for key, shape in shapes if shape and np.prod(shape) <= MOST_PIXELS_DRAWN)
        parts += [self[key].plot().html() for key in islice(drawn, SIGNALS_DRAWN)]
        return "\n".join(parts)

    def _is_open(self) -> bool:
        return "_snapshot" in self.__dict__

    @cached_property
    def _snapshot(self) -> Snapshot:
        return Snapshot(self.path)

    @cached_property
    def _quality(self) -> Any:
        parts = []
        for name in self._snapshot.files("quality"):
            with self._snapshot.parquet("quality", name) as file:
                parts.append(
                    file.read([c for c in file.schema_arrow.names if c not in BOOKKEEPING])
                )
        if not parts:
            return pa.table({"signal_id": pa.array([], pa.string())})
        return _concatenated(parts).sort_by("signal_id")

    @cached_property
    def _ids(self) -> list[Any]:
        return list(self._quality["signal_id"].to_pylist())

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {str(key): row for row, key in enumerate(self._ids) if key is not None}

    @cached_property
    def _segments(self) -> dict[str, list[Segment]]:
        segments = defaultdict(list)
        for name in self._snapshot.files("signals"):
            with self._snapshot.parquet("signals", name) as file:
                keys = file.read(["signal_id", "offset", "height", "width"]).to_pydict()
                sizes = [file.metadata.row_group(g).num_rows for g in range(file.num_row_groups)]
            places = ((group, row) for group, size in enumerate(sizes) for row in range(size))
            for (group, row), key, offset, height, width in zip(
                places, *keys.values(), strict=True
            ):
                segments[str(key)].append(Segment(name, group, row, offset, (height, width)))
        return dict(segments)

    def _row(self, key: Any) -> int:
        if key not in self:
            some = ", ".join(map(repr, islice(self, 3)))
            raise KeyError(f"{self.path} has no signal {key!r}. Its ids begin with {some}.")
        return self._rows[str(key)]

    def _shape(self, key: Any) -> tuple[int, int] | None:
        return self._segments[str(key)][0].shape if str(key) in self._segments else None

    def _pixels(self, key: Any) -> dict[str, NDArray[Any]]:
        shape = self._shape(key) or (1, 1)
        pixels: dict[str, NDArray[Any]] = {}
        filled = 0
        for segment in self._segments.get(str(key), []):
            group = self._group(segment)
            lists = [column.name for column in group.schema if pa.types.is_list(column.type)]
            for name in lists:
                if (row := group[name][segment.row]).is_valid:
                    values = row.values.to_numpy(zero_copy_only=False)
                    if name not in pixels:
                        pixels[name] = np.full(shape, np.nan, values.dtype)
                    pixels[name].reshape(-1)[segment.offset :][: len(values)] = values
            filled += len(group["re"][segment.row])
        if filled != shape[0] * shape[1]:
            raise PunctumError(f"{self.path} lacks pixels of the signal {key!r}. {REDO}")
        return pixels

    def _group(self, segment: Segment) -> Any:
        """The last row group is kept, since it may hold thousands of small signals."""
        place, last = (segment.file, segment.group), self._last_group
        if last is None or last[0] != place:
            with self._snapshot.parquet("signals", segment.file) as file:
                last = self._last_group = (place, file.read_row_group(segment.group))
        return last[1]


def _concatenated(parts: list[Any]) -> Any:
    """Later runs may add columns or change their types. Types that do not mix become text."""
    fields = defaultdict(set)
    for part in parts:
        for field in part.schema:
            fields[field.name].add(field)
    for name, variants in fields.items():
        try:
            pa.unify_schemas([pa.schema([f]) for f in variants], promote_options="permissive")
        except pa.ArrowException:
            parts = [
                _with_text(part, name) if name in part.schema.names else part for part in parts
            ]
    return pa.concat_tables(parts, promote_options="permissive")


def _with_text(table: Any, name: str) -> Any:
    return table.set_column(table.schema.get_field_index(name), name, table[name].cast(pa.string()))
