"""Reads the folder that `measure` writes."""

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from html import escape
from io import BytesIO
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow.parquet as pq
from numpy.typing import NDArray

from punctum._errors import PunctumError
from punctum._result import SIGNALS_DRAWN
from punctum._store import Location, absolute, file_system

if TYPE_CHECKING:
    import pandas as pd

    from punctum._pictures import Picture

COLOURS = {"height": "magma", "path": "magma", "phase": "magma"}


class Maps(dict[str, NDArray[Any]]):
    """One signal's maps by name, such as "field", "phase" and "height", with their `units`."""

    def __init__(
        self, title: str, maps: Mapping[str, NDArray[Any]], units: Mapping[str, str]
    ) -> None:
        super().__init__(maps)
        self.units = {name: units[name] for name in maps if name in units}
        self._title = title

    def plot(self) -> "Picture":
        """Returns a Matplotlib figure of the real maps."""
        from punctum._pictures import draw

        # A height or a path is the phase in other units.
        scaled = "height" in self or "path" in self
        return draw(
            self._title,
            [
                (f"{name} ({unit})", self[name], COLOURS.get(name, "gray"))
                for name, unit in self.units.items()
                if not (scaled and name == "phase")
            ],
        )

    def __repr__(self) -> str:
        return f"<Maps of {self._title}: {', '.join(self)}>"

    def _repr_png_(self) -> bytes:
        return self.plot()._repr_png_()


class Measurement(Mapping[str, Maps]):
    """The maps of the measured signals by their ids, and a table of their `figures`."""

    def __init__(self, path: Location) -> None:
        self.path = absolute(path)

    @cached_property
    def figures(self) -> "pd.DataFrame":
        """One row for each signal."""
        return pq.read_table(self._read("figures.parquet")).to_pandas()

    @property
    def average(self) -> Maps:
        """The mean of the signals' maps, if they were measured with `average=True`."""
        return self._maps("the average", "average/mean")

    @property
    def scatter(self) -> Maps:
        """The standard deviation of one map about that average."""
        return self._maps("the scatter", "average/scatter")

    def __getitem__(self, key: Any) -> Maps:
        return self._maps(repr(str(key)), self._names[str(key)])

    def __contains__(self, key: object) -> bool:
        return str(key) in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<Measurement {self.path}: {len(self)} measured>"

    def _repr_html_(self) -> str:
        table = self.figures.dropna(axis="columns", how="all").to_html(max_rows=10, index=False)
        maps = (self[key] for key in islice(self, SIGNALS_DRAWN) if self._files(self._names[key]))
        pictures = [each.plot().html() for each in maps]
        return "\n".join([f"<p>{escape(repr(self)[1:-1])}</p>", table, *pictures])

    @cached_property
    def _names(self) -> dict[str, str]:
        """The names of the signals' files."""
        measured = self.figures[["signal_id", "name"]].dropna()
        return dict(zip(measured["signal_id"], measured["name"], strict=True))

    @cached_property
    def _units(self) -> dict[str, str]:
        return dict(json.load(self._read("measurement.json"))["units"])

    def _files(self, name: str) -> dict[str, str]:
        system, root = file_system(self.path)
        files = {kind: f"{name}.{kind}.npy" for kind in ("field", *self._units)}
        return {
            k: file for k, file in files.items() if system.get_file_info(f"{root}/{file}").is_file
        }

    def _maps(self, title: str, name: str) -> Maps:
        maps = {kind: np.load(self._read(file)) for kind, file in self._files(name).items()}
        if not maps:
            raise PunctumError(
                f"{self.path} has no NPY maps of {title}. They need npy among the formats, "
                "and an average needs average=True."
            )
        return Maps(title, maps, self._units)

    def _read(self, name: str) -> BytesIO:
        system, root = file_system(self.path)
        try:
            with system.open_input_file(f"{root}/{name}") as file:
                return BytesIO(file.read())
        except OSError:
            raise PunctumError(
                f"Cannot read {self.path}/{name}. Give the output of a finished measurement."
            ) from None
