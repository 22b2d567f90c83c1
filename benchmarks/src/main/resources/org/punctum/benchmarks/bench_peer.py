"""The NumPy side of BenchBenchmark: MODELS FOLDER frames|race SPECIMEN RADIUS"""

import importlib
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
bench: Any = importlib.import_module("bench")
recover: Any = importlib.import_module("recover")
folder = Path(sys.argv[2])

SIDE = 256
RADIUS = int(sys.argv[5])
CORNER = -72


def simulate(specimen: str) -> Any:
    """The same frames in every call."""
    return bench.simulate(SIDE, specimen, anchor_radius=RADIUS, anchor_at=(CORNER, CORNER))


def error(record: Any, image: NDArray[np.complex128]) -> float:
    """The NMSE in dB, away from the anchor."""
    places = np.arange(SIDE) + 0.5 - SIDE / 2
    scored = np.hypot(places[:, None] - CORNER, places - CORNER) >= RADIUS + 2
    return float(bench.nmse(in_aperture(record, record.truth)[scored], image[scored]))


def in_aperture(record: Any, spectrum: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """A spectrum's field at the middles of the modulator's pixels."""
    places = np.arange(SIDE) + 0.5 - SIDE / 2
    frequencies = (np.arange(len(spectrum)) - len(spectrum) // 2) / record.design.period
    waves = np.exp(2j * np.pi * np.outer(places, frequencies))
    field: NDArray[np.complex128] = waves @ spectrum @ waves.T
    return field


def run(record: Any, steps: int) -> tuple[float, float]:
    """The seconds and the error of the model, with so many steps of refinement."""
    linear = min(steps * 2 // 3, 10)
    start = time.perf_counter()
    problem, field = recover.recover(
        record.frames, record.valid, record.design, rounds=0, filling=linear, iterations=steps
    )
    seconds = time.perf_counter() - start
    return seconds, error(record, in_aperture(record, problem.spectrum(field)))


def race(record: Any) -> None:
    """Prints our error, and the model's fewest steps that come within 0.1 dB of it."""
    ours = error(record, np.fromfile(folder / "image", ">c16").reshape(SIDE, SIDE))
    for steps in (6, 9, 12, 15, 20, 30):
        seconds, theirs = run(record, steps)
        if theirs < ours + 0.1:
            break
    print(ours, theirs, steps, min(seconds, run(record, steps)[0]))


if sys.argv[3] == "frames":
    simulate(sys.argv[4]).frames.astype(">f4").tofile(folder / "frames")
else:
    race(simulate(sys.argv[4]))
