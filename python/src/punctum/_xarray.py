"""A result as an xarray Dataset, whose pixels are read only when they are used."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.core import indexing

from punctum._errors import PunctumError
from punctum._signal import Signal


def dataset(signals: Mapping[Any, Signal], ids: Sequence[Any], quality: Any) -> xr.Dataset:
    first = signals[ids[0]]
    dimensions = ("signal_id", "y", "x") if first.field.ndim == 2 else ("signal_id", "x")
    variables = {
        name: xr.Variable(dimensions, indexing.LazilyIndexedArray(_Stack(signals, ids, name)))
        for name in ("field", "variance", "mean")
        if getattr(first, name) is not None
    }
    coordinates = {
        f"input_{name}" if name in (*variables, "y", "x") else name: (
            "signal_id",
            column.to_numpy(),
        )
        for name, column in zip(quality.column_names, quality.columns, strict=True)
        if column.null_count < len(column)
    }
    return xr.Dataset(variables, coordinates)


class _Stack(xr.backends.BackendArray):
    def __init__(self, signals: Mapping[Any, Signal], ids: Sequence[Any], name: str) -> None:
        self._signals, self._ids, self._name = signals, ids, name
        first = getattr(signals[ids[0]], name)
        self.shape = (len(ids), *first.shape)
        self.dtype = first.dtype

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER_1VECTOR, self._read
        )

    def _read(self, key: tuple[Any, ...]) -> NDArray[Any]:
        chosen = np.arange(len(self._ids))[key[0]]
        part = np.broadcast_to(0, self.shape[1:])[key[1:]].shape
        values = np.empty((chosen.size, *part), self.dtype)
        for place, index in enumerate(chosen.reshape(-1)):
            pixels = getattr(self._signals[self._ids[index]], self._name)
            if not np.can_cast(pixels.dtype, self.dtype):
                raise PunctumError(
                    f"The signal {self._ids[index]!r} has a higher precision than the first. "
                    "Choose signals of one precision with to_xarray(ids)."
                )
            values[place] = pixels[key[1:]]
        return values.reshape(chosen.shape + part)
