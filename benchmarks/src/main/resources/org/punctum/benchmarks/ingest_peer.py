"""The files of the ingest benchmark, and its peer: h5py and NumPy, one process a core.

    ingest_peer.py write FOLDER gzip|bitshuffle FRAMES
    ingest_peer.py time FOLDER    runs twice, and prints the seconds of the second run
"""
import multiprocessing
import os
import sys
import time

import h5py
import numpy as np

SHAPE = (1024, 1024)
BITSHUFFLE = 32008
os.chdir(sys.argv[2])


def write(codec, frames):
    """Photon counts over a dark level, with a gap between modules and one bad pixel in a thousand."""
    random = np.random.default_rng(0)
    y, x = np.indices(SHAPE) - SHAPE[0] // 2
    photons = 5 + 2000 * np.exp(-(x * x + y * y) / 40_000)
    np.save("dark.npy", random.normal(10, 1, SHAPE).astype("f4"))
    np.save("flat.npy", random.normal(1000, 20, SHAPE).astype("f4"))
    options = dict(compression="gzip", shuffle=True) if codec == "gzip" else dict(
        compression=BITSHUFFLE, compression_opts=(0, 2))
    with h5py.File("scan.h5", "w") as f:
        f["entry/instrument/detector/pixel_mask"] = (random.random(SHAPE) < 1e-3).astype("u4")
        f["entry/instrument/detector/saturation_value"] = 60_000
        data = f.create_dataset("entry/data/data", (frames,) + SHAPE, "u2", chunks=(1,) + SHAPE, **options)
        for number in range(4):
            data[number] = np.where(abs(y) < 8, 65535, random.poisson(photons) + 10)
        f.flush()
        for number in range(4, frames):
            data.id.write_direct_chunk((number, 0, 0), data.id.read_direct_chunk((number % 4, 0, 0))[1])


def ingest(core, cores):
    dark = np.load("dark.npy")
    gain = np.load("flat.npy") - dark
    factor = gain.mean() / gain
    raw, values, lost = np.empty(SHAPE, "u2"), np.empty(SHAPE, "f4"), np.empty(SHAPE, bool)
    with h5py.File("scan.h5") as f, open(f"peer-{core}", "wb") as out:
        detector, data = f["entry/instrument/detector"], f["entry/data/data"]
        factor[detector["pixel_mask"][()] & 0xFFFF != 0] = np.nan
        saturation = np.uint16(detector["saturation_value"][()])
        for number in range(core, len(data), cores):
            data.read_direct(raw, number)
            np.subtract(raw, dark, out=values)
            values *= factor
            np.copyto(values, np.float32("nan"), where=np.greater(raw, saturation, out=lost))
            out.write(values)


def seconds():
    cores = len(os.sched_getaffinity(0))
    with multiprocessing.Pool(cores) as pool:
        start = time.perf_counter()
        pool.starmap(ingest, [(core, cores) for core in range(cores)], chunksize=1)
        elapsed = time.perf_counter() - start
    for core in range(cores):
        os.remove(f"peer-{core}")
    return elapsed


if sys.argv[1] == "write":
    write(sys.argv[3], int(sys.argv[4]))
else:
    seconds()
    print(seconds())
