"""Frames from the formulas, so that no code of Punctum's makes its own test data."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

STEPS = [0, 90, 180, 270]
FRINGES: dict[str, Any] = {"optics": "reference", "phase_steps": STEPS}

ALPHA = np.sqrt((1 - 3**-0.5) / 2)
BETA = np.exp(1.25j * np.pi) * np.sqrt((1 + 3**-0.5) / 2)
MASKS = [(ALPHA, BETA), (BETA, ALPHA), (ALPHA, -BETA), (-BETA, ALPHA)]


def field(*shape: int, seed: int = 0) -> NDArray[Any]:
    rng = np.random.default_rng(seed)
    values = rng.normal(size=shape) + 1j * rng.normal(size=shape)
    values.flat[0] = np.sqrt(values.size)  # The anchor
    return values


def diffraction(truth: NDArray[Any]) -> NDArray[Any]:
    spectrum = np.fft.fftn(truth)
    return np.array(
        [abs(np.conj(a) * truth.flat[0] + np.conj(b) * spectrum) ** 2 for a, b in MASKS]
    )


def fringes(truth: NDArray[Any]) -> NDArray[Any]:
    return np.array([abs(truth + np.exp(1j * step)) ** 2 for step in np.radians(STEPS)])


def nmse(found: NDArray[Any], truth: NDArray[Any]) -> float:
    assert found.shape == truth.shape
    aligned = found * np.exp(1j * np.angle(np.vdot(found, truth)))
    return float(np.sum(abs(aligned - truth) ** 2) / np.sum(abs(truth) ** 2))


def write_table(file: Path, frames: dict[Any, NDArray[Any]], **constants: Any) -> Path:
    """Writes each frame as one row, and all rows as one row group."""
    rows = [(key, m, frame) for key, stack in frames.items() for m, frame in enumerate(stack, 1)]
    columns = {
        "signal_id": [key for key, _, _ in rows],
        "mask": [mask for _, mask, _ in rows],
        "height": [frame.shape[0] for _, _, frame in rows],
        "width": [frame.shape[1] for _, _, frame in rows],
        "intensity": [frame.ravel() for _, _, frame in rows],
        **{name: [value] * len(rows) for name, value in constants.items()},
    }
    file.parent.mkdir(exist_ok=True)
    pq.write_table(pa.table(columns), file)
    return file
