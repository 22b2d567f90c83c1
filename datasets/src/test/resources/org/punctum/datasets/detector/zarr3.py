"""Writes recent/zarr3.zip: stores of Zarr 3, which Debian's zarr-python is too old to write.

Run it in this folder, with zarr from conda-forge. The values that each array was given go to
zarr3.npz in the archive, under the key `store dataset`.
"""

import os
import shutil
import tempfile

import numpy as np
import zarr
from zarr import codecs
from zarr.codecs import numcodecs

archive = os.path.abspath("recent/zarr3")
folder = tempfile.mkdtemp()
os.chdir(folder)
expected = {}


def periodic(shape, dtype):
    """Values that keep the files small: a prime period shows a misplaced row or chunk."""
    pool = np.random.default_rng(len(expected)).integers(0, 100, 37)
    return np.resize(pool, shape).astype(dtype)


def write(store, data, name=None, dtype=None, **options):
    options.setdefault("chunks", (2, 4, 5))
    array = zarr.create_array(store, name=name, shape=data.shape, dtype=data.dtype, **options)
    array[...] = data
    expected[f"{store} {name or ''}"] = data.astype(dtype or data.dtype)


SHAPE = (3, 7, 9)
TURN = codecs.TransposeCodec(order=(2, 0, 1))
BIG = codecs.BytesCodec(endian="big")
for dtype in "? u1 i2 u4 i8 f2 f8 c8".split():
    write("types.zarr", periodic(SHAPE, dtype), np.dtype(dtype).name, chunks=(3, 7, 5))
for title, options in {
    "plain": dict(compressors=None),
    "big": dict(serializer=BIG, dtype=">u2"),
    "gzip": dict(compressors=[codecs.GzipCodec(), codecs.Crc32cCodec()]),
    "blosc": dict(compressors=codecs.BloscCodec(cname="lz4", shuffle="bitshuffle")),
    "numcodecs": dict(compressors=[numcodecs.Shuffle(elementsize=2), numcodecs.Zlib()]),
    "turned": dict(filters=[TURN]),
    "turned-twice": dict(filters=[TURN, codecs.TransposeCodec(order=(0, 2, 1))]),
    "dots": dict(chunk_key_encoding={"name": "default", "separator": "."}),
    "old-keys": dict(chunk_key_encoding={"name": "v2"}),
    "shards": dict(shards=(2, 8, 10)),
    "shards-turned": dict(shards=(4, 4, 10), filters=[TURN], serializer=BIG, dtype=">u2"),
    "index-first": dict(shards={"shape": (2, 8, 10), "index_location": "start"}),
    "turned-shards": dict(
        chunks=(4, 8, 6),
        filters=[TURN],
        serializer=codecs.ShardingCodec(
            chunk_shape=(2, 2, 2),
            codecs=[codecs.TransposeCodec(order=(1, 0, 2)), codecs.BytesCodec()],
        ),
        compressors=None,
    ),
}.items():
    write(f"{title}.zarr", periodic(SHAPE, "u2"), **options)
holes = periodic(SHAPE, "f4")
holes[:2, :4, :5] = holes[2] = -1.5
write("holes.zarr", holes, fill_value=-1.5)
write("shard-holes.zarr", holes, fill_value=-1.5, shards=(2, 8, 10))

names = ["c", "t", "y", "x"]
image = {
    "axes": [{"name": name} for name in names],
    "datasets": [{"path": "s0"}, {"path": "s1"}],
}
zarr.create_group("ome5.zarr", attributes={"ome": {"version": "0.5", "multiscales": [image]}})
for level, side in ("s0", 8), ("s1", 4):
    data = periodic((2, 4, side, side), "u2")
    write("ome5.zarr", data, level, chunks=(1, 4, 8, 8), dimension_names=names)
expected["ome5.zarr "] = expected["ome5.zarr s0"]

np.savez_compressed("zarr3.npz", **expected)
shutil.make_archive(archive, "zip")
shutil.rmtree(folder)
