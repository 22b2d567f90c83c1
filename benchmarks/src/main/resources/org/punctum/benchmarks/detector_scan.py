"""Writes a detector file of photon counts through the paper's masks.

Usage: detector_scan.py FILE SIGNALS SIDE plain|bitshuffle
"""

import sys

import h5py
import numpy as np
from numpy.typing import NDArray

ALPHA = np.sqrt((1 - 3**-0.5) / 2)
BETA = np.exp(1.25j * np.pi) * np.sqrt((1 + 3**-0.5) / 2)
MASKS = np.array([[ALPHA, BETA], [BETA, ALPHA], [ALPHA, -BETA], [-BETA, ALPHA]])
PHOTONS = 1000
# Drawing counts is slow, so the file repeats this many signals.
DISTINCT = 16
BITSHUFFLE_WITH_LZ4 = {"compression": 32008, "compression_opts": (0, 2)}


def frames(side: int, random: np.random.Generator) -> NDArray[np.uint16]:
    spectrum = random.normal(size=(side, side, 2)) @ np.array([1, 1j]) / np.sqrt(2)
    fields = np.array([a0.conj() + a1.conj() * spectrum for a0, a1 in MASKS])
    return np.asarray(random.poisson(PHOTONS * abs(fields) ** 2), np.uint16)


def main(path: str, signals: int, side: int, codec: str) -> None:
    random = np.random.default_rng(0)
    distinct = [frames(side, random) for _ in range(min(signals, DISTINCT))]
    with h5py.File(path, "w") as file:
        data = file.create_dataset(
            "entry/data/data",
            (4 * signals, side, side),
            np.uint16,
            chunks=(1, side, side),
            **(BITSHUFFLE_WITH_LZ4 if codec == "bitshuffle" else {}),
        )
        for signal in range(signals):
            data[4 * signal : 4 * signal + 4] = distinct[signal % DISTINCT]


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
