"""Writes keyword arguments as the options of a command. Java checks them."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from punctum._errors import UsageError
from punctum._store import at_home

# A pair of numbers is a size, as in 512x512, for these options. For all others it is a list.
SIZES = {"shape", "aperture", "camera", "modulator_size"}
# These are given once for each item of a list, since an item may hold a comma.
REPEATED = {"input", "signal"}


@contextmanager
def arguments(options: Mapping[str, Any]) -> Iterator[list[str]]:
    """Gives the options as words. An array becomes a file, which exists until the block ends."""
    with ExitStack() as cleanup:
        words = []
        for name, value in options.items():
            flag = "--" + name.replace("_", "-")
            if value is None or isinstance(value, bool | np.bool_):
                words += [flag] if value else []
            elif isinstance(value, np.ndarray) and (value.ndim > 1 or name == "object"):
                file = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), f"{name}.npy")
                np.save(file, lost_as_nan(value), allow_pickle=False)
                words.append(f"{flag}=file:{file}")
            elif name in REPEATED and _is_list(value):
                items = [f"{flag}={_text(name, item)}" for item in value]
                if not items:
                    raise UsageError(f"The list for {name} is empty.")
                words += items
            else:
                words.append(f"{flag}={_text(name, value)}")
        yield words


def lost_as_nan(values: Any) -> Any:
    """NumPy would drop the mask of a masked array, and keep the values under it."""
    if not np.ma.isMaskedArray(values):
        return values
    return np.ma.filled(values.astype(np.result_type(values.dtype, np.float32)), np.nan)


def _is_list(value: Any) -> bool:
    """A Result is a path, and a DataFrame would give the names of its columns."""
    single = isinstance(value, str | bytes | os.PathLike) or hasattr(value, "columns")
    return isinstance(value, Iterable) and not single


def _text(name: str, value: Any) -> str:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value) if name.endswith("signal") else at_home(os.fsdecode(value))
    if isinstance(value, np.ndarray) and value.ndim > 1:
        raise UsageError(f"{name} cannot be a list of images. Join them with numpy.stack.")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, slice):
        ends = [value.start, value.stop] + ([value.step] if value.step else [])
        return ":".join("" if end is None else str(end) for end in ends)
    if isinstance(value, Mapping):
        return ",".join(f"{key}={item}" for key, item in value.items())
    if isinstance(value, int | float):
        return str(value)
    if _is_list(value):
        return ("x" if name in SIZES else ",").join(_text(name, item) for item in value)
    raise UsageError(
        f"{name} cannot be a {type(value).__name__}. Give text, a path, numbers or a NumPy array."
    )
