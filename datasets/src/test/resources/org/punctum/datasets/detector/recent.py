"""Writes the folder `recent`: files that Debian's libraries are too old to write.

Run it in this folder, with HDF5 2, h5repack, h5py and hdf5plugin from conda-forge. The values that
each dataset was given go to expected.npz, under the key `file dataset`.
"""
import itertools
import os
import subprocess

import h5py
import hdf5plugin
import numpy as np

os.makedirs("recent", exist_ok=True)
os.chdir("recent")
expected = {}


def periodic(shape, dtype):
    """Values that keep the files small: a prime period shows a misplaced row or block."""
    pool = np.random.default_rng(len(expected)).integers(0, 100, 37)
    return np.resize(pool, shape).astype(dtype)


def write(f, name, data, **options):
    f.create_dataset(name, data=data, **options)
    expected[f"{f.filename} {name}"] = data


with h5py.File("hdf5-2.h5", "w", libver="latest") as f:
    limits = {"fixed": None, "one": (None, 11, 13), "two": (None, None, 13)}
    for name, maxshape in limits.items():
        write(f, name, periodic((7, 11, 13), "u2"), chunks=(4, 6, 7), maxshape=maxshape, compression="gzip")
    write(f, "single", periodic((5, 7), "i4"), chunks=(5, 7), compression="gzip")
    for dtype, stored in {"<c8": h5py.h5t.COMPLEX_IEEE_F32LE, ">c16": h5py.h5t.COMPLEX_IEEE_F64BE}.items():
        data = (periodic((4, 5), "f4") * (1 - 2j)).astype(dtype)
        made = h5py.h5d.create(f.id, dtype[1:].encode(), stored, h5py.h5s.create_simple(data.shape))
        made.write(h5py.h5s.ALL, h5py.h5s.ALL, data, stored)
        expected[f"hdf5-2.h5 {dtype[1:]}"] = data
    # Mappings that repeat a name refer back to its first use.
    write(f, "a source with a long name", periodic((6, 4, 5), "u2"))
    layout = h5py.VirtualLayout((6, 4, 5), "u2")
    for frame in range(6):
        layout[frame] = h5py.VirtualSource(".", "a source with a long name", (6, 4, 5))[5 - frame]
    f.create_virtual_dataset("reversed", layout)
    expected["hdf5-2.h5 reversed"] = f["a source with a long name"][()][::-1]

with h5py.File("blosc2.h5", "w", libver="latest") as f:
    compressors = itertools.cycle(["zstd", "lz4", "zlib", "zstd", "blosclz"])
    layouts = itertools.cycle([((3, 150, 301), (1, 150, 301), "u2"), ((3, 90, 111), (2, 70, 101), ">i4"),
                               ((3, 20_011), (3, 20_011), "f8"), ((3 * 20_011,), (20_011,), "f8")])
    for number in range(12):
        shape, chunks, dtype = next(layouts)
        data = periodic(shape, dtype)
        data[len(data) // 3:] = number % 2 * 7
        write(f, f"d{number}", data, chunks=chunks,
              compression=hdf5plugin.Blosc2(next(compressors), 1, (number + number // 4) % 4))

with h5py.File("unshared.h5", "w", libver="latest") as f:
    for name in "first", "second":
        group = f.create_group("entry/" + name)
        for title in "a", "b", "c":
            write(f, f"entry/{name}/{title}", periodic((4, 5, 6), ">u2"), fillvalue=9, compression="gzip")
        # Enough attributes to move them from the header to a heap.
        group.attrs.update({f"note{number}": np.bytes_("same text") for number in range(10)})
    f["entry/second"].attrs.update(NX_class=np.bytes_("NXdata"), signal=np.bytes_("b"))
subprocess.run(["h5repack", "--latest", "--ssize=4", "unshared.h5", "shared.h5"], check=True)
os.remove("unshared.h5")
expected = {key.replace("unshared", "shared"): values for key, values in expected.items()}
expected["shared.h5 "] = expected["shared.h5 entry/second/b"]

np.savez_compressed("expected.npz", **expected)
