"""Makes interferograms of a mirror, and measures fields with NumPy and scikit-image.

Usage: measure_peer.py frames FILE SIGNALS SIDE
       measure_peer.py measure FIELDS OUTPUT RADIUS
"""

import math
import multiprocessing
import os
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from skimage import restoration

LIT_RADIUS = 242
PHOTONS = 500
# Drawing counts is slow, so the file repeats this many signals.
DISTINCT = 8
DEGREES = 5
NM_PER_RADIAN = 633 / (4 * np.pi)


def zernikes(points: NDArray[np.complex128]) -> NDArray[np.float64]:
    """Returns a column for each term, by rising degree."""
    terms = []
    for n in range(DEGREES):
        for m in range(n % 2, n + 1, 2):
            radial = sum(
                (-1) ** k
                * math.comb(n - k, k)
                * math.comb(n - 2 * k, (n - m) // 2 - k)
                * abs(points) ** (n - 2 * k)
                for k in range((n - m) // 2 + 1)
            )
            wave = np.sqrt((n + 1) * (2 if m else 1)) * radial * np.exp(1j * m * np.angle(points))
            terms += [wave.real, wave.imag] if m else [wave.real]
    return np.array(terms).T


def grid(side: int, radius: float) -> NDArray[np.complex128]:
    axis = (np.arange(side) - (side - 1) / 2) / radius
    points: NDArray[np.complex128] = axis + 1j * axis[:, None]
    return points


def write_frames(path: str, signals: int, side: int) -> None:
    random = np.random.default_rng(0)
    points = grid(side, LIT_RADIUS)
    terms = zernikes(points.ravel())
    steps = np.arange(4)[:, None, None] * np.pi / 2
    distinct = []
    for _ in range(DISTINCT):
        phase = (terms @ random.normal(size=terms.shape[1])).reshape(side, side) + 30 * points.real
        light = (abs(points) <= 1) * PHOTONS * (1 + 0.7 * np.cos(phase - steps))
        distinct.append(random.poisson(light + 20).astype(np.uint16))
    np.save(path, np.concatenate([distinct[signal % DISTINCT] for signal in range(signals)]))


def measure(files: list[Path], output: Path, radius: float) -> None:
    """The pupil is the same for all signals, so the fits are prepared once."""
    points = grid(len(np.load(files[0])), radius)
    inside = abs(points) <= 1
    terms = zernikes(points[inside])
    fit = np.linalg.solve(terms.T @ terms, terms.T).astype(np.float32)
    planes = zernikes(points.ravel())[:, :3].astype(np.float32)
    fit_plane = np.linalg.pinv(terms[:, :3]).astype(np.float32)
    rows = []
    for file in files:
        field = np.load(file)
        wrapped = np.ma.array(np.angle(field), mask=~inside)
        phase = restoration.unwrap_phase(wrapped).filled(np.nan).astype(np.float32)
        coefficients = fit @ phase[inside]
        plane = (planes @ (fit_plane @ phase[inside])).reshape(phase.shape)
        phase -= plane
        np.save(output / f"{file.stem}.field.npy", field * (np.cos(plane) - 1j * np.sin(plane)))
        np.save(output / f"{file.stem}.phase.npy", phase)
        np.save(output / f"{file.stem}.height.npy", phase * np.float32(NM_PER_RADIAN))
        rows.append([phase[inside].std(), np.ptp(phase[inside]), *coefficients])
    np.savetxt(output / f"{files[0].stem}.csv", NM_PER_RADIAN * np.array(rows), delimiter=",")


def measure_all(fields: Path, output: Path, radius: float) -> None:
    output.mkdir()
    files = sorted(fields.glob("*.npy"))
    cores = len(os.sched_getaffinity(0))
    with multiprocessing.get_context("fork").Pool(cores) as pool:
        pool.starmap(measure, [(files[core::cores], output, radius) for core in range(cores)])


if __name__ == "__main__":
    if sys.argv[1] == "frames":
        write_frames(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
    else:
        measure_all(Path(sys.argv[2]), Path(sys.argv[3]), float(sys.argv[4]))
