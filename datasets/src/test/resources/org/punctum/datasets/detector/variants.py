"""Writes detector files in every layout that Debian's libraries can produce.

Each variant gets a row in index.tsv (file, dataset, shape, dtype) and its values, as doubles,
in a file named after the row's number.
"""
import bz2
import gzip
import itertools
import os
import shutil
import struct
import subprocess
import sys
import warnings
import zlib

# An installed plugin would rewrite the filter parameters of the chunks that are written by hand.
os.environ["HDF5_PLUGIN_PRELOAD"] = "::"

import bitshuffle
import fabio
import h5py
import lz4.block
import mrcfile
import numcodecs
import numpy as np
import scipy.io
import tables
import tifffile
import zarr
from PIL import Image

os.chdir(sys.argv[1])
warnings.simplefilter("ignore")
random = np.random.default_rng(4)
rows = []


def expect(file, dataset, values, dtype=None):
    values = np.asarray(values)
    shape = "x".join(map(str, values.shape))
    parts = np.stack([values.real, values.imag if np.iscomplexobj(values) else np.zeros(values.shape)])
    parts.astype(">f8").tofile(f"{len(rows)}.values")
    rows.append(f"{file}\t{dataset or '-'}\t{shape}\t{np.dtype(dtype or values.dtype).str}\n")


def sample(shape, dtype):
    """Values that span their type, with enough repetition for compressors to find."""
    dtype = np.dtype(dtype)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        pool = random.integers(limits.min, limits.max, 9, dtype.newbyteorder("="), endpoint=True)
    elif dtype.kind == "b":
        pool = np.array([False, True])
    else:
        pool = random.normal(0, 100, 9) + (1j * random.normal(0, 1, 9) if dtype.kind == "c" else 0)
    count = int(np.prod(shape))
    return np.repeat(random.choice(pool, count), random.integers(1, 9, count))[:count].reshape(shape).astype(dtype)


TYPES = [order + kind for order in "<>" for kind in "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8 c16".split()]


def expect_all(file):
    """Expects whatever h5py reads from each dataset."""
    with h5py.File(file) as f:
        f.visititems(lambda name, d: expect(file, "/" + name, d[()]) if isinstance(d, h5py.Dataset) else None)


def hdf5_layouts(libver):
    with h5py.File(f"layouts-{libver}.h5", "w", libver=libver, userblock_size=1024) as f:
        for number, dtype in enumerate(TYPES + ["?"]):
            f[f"type{number}"] = sample((2, 3, 5), dtype)
        f["committed"] = np.dtype(">i2")
        f.create_dataset("shared-type", data=sample((3, 4), ">i2"), dtype=f["committed"])
        f["line"], f["scan"] = sample((70,), "f4"), sample((2, 3, 4, 5), "u2")
        f.create_dataset("never-written", (3, 4), "i2", fillvalue=-7)
        f.create_dataset("no-chunks", (3, 4), "f4", chunks=(2, 2), fillvalue=1.5)
        limits = {"fixed": None, "roomy": (9, 40, 50), "first": (None, 20, 13), "second": (9, None, 30),
                  "two": (None, None, 13)}
        filters = {"plain": {}, "gzip": dict(compression="gzip", shuffle=True, fletcher32=True),
                   "lzf": dict(compression="lzf", shuffle=True)}
        for (limit, maxshape), (name, options) in itertools.product(limits.items(), filters.items()):
            data = sample((7, 11, 13), ">u2")
            f.create_dataset(f"{limit}-{name}", data=data, chunks=(2, 4, 5), maxshape=maxshape, **options)
            holes = f.create_dataset(f"{limit}-{name}-holes", data.shape, "i4", chunks=(1, 3, 4),
                                     maxshape=maxshape, fillvalue=9, **options)
            holes[2::3, 4:8] = data[2::3, 4:8]
        for name, options in filters.items():
            f.create_dataset(f"single-{name}", data=sample((5, 7), "u1"), chunks=(5, 7), **options)
        f.create_dataset("incompressible", data=random.integers(0, 256, (4, 64), "u1"), chunks=(1, 64),
                         compression="lzf")
        masked = f.create_dataset("filter-mask", data=sample((2, 8), "u2"), chunks=(1, 8), compression="gzip")
        masked.id.write_direct_chunk((1, 0), np.arange(8, dtype="u2").tobytes(), filter_mask=1)
        for name, configure in {
            "compact": lambda p: p.set_layout(h5py.h5d.COMPACT),
            "implicit": lambda p: (p.set_chunk((2, 3)), p.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)),
        }.items():
            plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            configure(plist)
            space = h5py.h5s.create_simple((5, 7))
            h5py.Dataset(h5py.h5d.create(f.id, name.encode(), h5py.h5t.STD_I16LE, space, plist))[...] = sample((5, 7), "i2")
    expect_all(f"layouts-{libver}.h5")


def hdf5_large_indexes(libver):
    """Deep trees, paged arrays, and a group whose heap has indirect blocks within indirect blocks."""
    name = f"large-{libver}.h5"
    with h5py.File(name, "w", libver=libver) as f:
        f.create_dataset("paged", data=sample((60, 50), "u2"), chunks=(1, 1))
        f.create_dataset("deep", data=sample((90, 90), "u1"), chunks=(1, 1), maxshape=(None, None), compression="lzf")
        for title, maxshape in {"paged-holes": None, "tiers": (None, 2)}.items():
            sparse = f.create_dataset(title, (70_000, 2), "u2", chunks=(1, 1), maxshape=maxshape, fillvalue=3)
            for start in 0, 1_000, 66_500, 69_700:
                sparse[start:start + 300] = sample((300, 2), "u2")
    expect_all(name)
    with h5py.File(name, "a", libver=libver) as f:
        for number in range(3000):
            f[f"many/{'long name ' * 20}{number}"] = f["paged"]
        for number in 0, 1500, 2999:
            expect(name, f"/many/{'long name ' * 20}{number}", f["paged"][()])


def write_chunks(f, name, data, filter_id, options, encode):
    """Writes each frame through a filter that this HDF5 lacks."""
    d = f.create_dataset(name, data.shape, data.dtype, chunks=(1,) + data.shape[1:], compression=filter_id,
                         compression_opts=options, allow_unknown_filter=True)
    for number, frame in enumerate(data):
        d.id.write_direct_chunk((number, 0, 0), encode(frame))
    expect(f.filename, name, data)


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


def bitshuffled(frame, block, compress):
    flat = frame.ravel()
    whole = flat.size // 8 * 8
    blocks = [compress(bitshuffle.bitshuffle(flat[at:min(at + block, whole)], block).tobytes())
              for at in range(0, whole, block)]
    header = struct.pack(">QI", flat.nbytes, block * flat.itemsize)
    return header + b"".join(struct.pack(">I", len(b)) + b for b in blocks) + flat[whole:].tobytes()


def lz4_blocks(frame, size=1000):
    plain = [frame.tobytes()[at:at + size] for at in range(0, frame.nbytes, size)]
    blocks = [min(b, lz4.block.compress(b, store_size=False), key=len) for b in plain]
    return struct.pack(">QI", frame.nbytes, size) + b"".join(struct.pack(">I", len(b)) + b for b in blocks)


def hdf5_plugins():
    with h5py.File("plugins.h5", "w") as f:
        for dtype in "u1", "u2", "u4", "f8":
            data = sample((2, 101, 103), dtype)
            size = data.itemsize
            write_chunks(f, f"/bitshuffle-{dtype}", data, 32008, (0, 3, size, 0, 0),
                         lambda x: bitshuffle.bitshuffle(x).tobytes())
            for block in 8192 // size, 88:
                write_chunks(f, f"/bitshuffle-lz4-{dtype}-{block}", data, 32008, (0, 3, size, block, 2),
                             lambda x: struct.pack(">QI", x.nbytes, block * size) + bitshuffle.compress_lz4(x, block).tobytes())
        data = sample((2, 41, 43), "u2")
        data[1] = random.integers(0, 65536, data[1].shape)
        write_chunks(f, "/bitshuffle-zstd", data, 32008, (0, 4, 2, 1024, 3), lambda x: bitshuffled(x, 1024, zstd))
        write_chunks(f, "/zstd", data, 32015, (), lambda x: zstd(x.tobytes()))
        write_chunks(f, "/lz4", data, 32004, (), lz4_blocks)
    libraries = ["blosc:" + name for name in "blosclz lz4 lz4hc snappy zlib zstd".split()] + ["bzip2"]
    with tables.open_file("blosc.h5", "w") as f:
        for number, (library, shuffle) in enumerate(itertools.product(libraries, ["none", "byte", "bit"])):
            if shuffle != "bit" or library != "bzip2":
                data = sample((2, 203, 208 + number % 2), ["u2", "f4", "f8", "u1"][number % 4])
                data[1, 100:] = data[1, :103]
                filters = tables.Filters(1 + number % 9, library, shuffle == "byte", shuffle == "bit", number % 5 == 0)
                f.create_carray("/", f"d{number}", obj=data, filters=filters, chunkshape=(1,) + data.shape[1:])
                expect("blosc.h5", f"/d{number}", data)


def gentle(shape, dtype):
    """Slopes, calm stretches, sparse counts and jumps, which take each of szip's codes in turn."""
    count = int(np.prod(shape))
    steps = [np.zeros(count), random.random(count) < 0.1, random.normal(0, 2, count), random.normal(0, 30, count)]
    values = np.cumsum(np.choose(np.arange(count) // 150 % 4, steps)) + 100
    values[count // 2:] = np.choose(np.arange(count) // 90 % 2, steps[:2])[count // 2:]
    return (values if np.dtype(dtype).kind == "f" else values.astype(int)).astype(dtype).reshape(shape)


def hdf5_own_filters():
    """The filters that HDF5 itself has besides gzip, and raw bytes in other files."""
    with h5py.File("own-filters.h5", "w") as f:
        for number, dtype in enumerate("u1 <u2 >i2 <i4 >f4 <f8".split()):
            for coding, block, width in ("nn", 8, 67), ("ec", 16, 64), ("nn", 32, 5), ("nn", 2, 700):
                data = gentle((2, 1400 // width + 1, width), dtype)
                data[0, 0] = sample((width,), dtype)
                f.create_dataset(f"szip-{number}-{coding}-{block}", data=data, chunks=(1,) + data.shape[1:],
                                 compression="szip", compression_opts=(coding, block), shuffle=block == 32)
        for number, (dtype, scale) in enumerate([("u1", 0), (">i2", 0), ("<i2", 16), ("<u4", 11), ("<i8", 0),
                                                 ("<f4", 2), (">f4", 0), ("<f8", 5), (">f8", 1)]):
            data = gentle((4, 9, 31), dtype)
            data[1], data[3, 2] = sample(data[1].shape, dtype), 7
            f.create_dataset(f"scaled-{number}", data=data, chunks=(1, 9, 20), scaleoffset=scale,
                             fillvalue=7 if number % 2 else None, compression="gzip" if number % 3 else None)
        for number, (dtype, precision, offset) in enumerate([("<u2", 12, 0), (">u2", 10, 3), ("<i4", 17, 4),
                                                             (">i8", 45, 0), ("i1", 3, 0), ("<u2", 16, 0)]):
            stored = h5py.h5t.py_create(np.dtype(dtype)).copy()
            stored.set_precision(precision)
            stored.set_offset(offset)
            plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            plist.set_chunk((3, 5))
            plist.set_filter(h5py.h5z.FILTER_NBIT)
            made = h5py.h5d.create(f.id, f"nbit-{number}".encode(), stored, h5py.h5s.create_simple((7, 9)), plist)
            h5py.Dataset(made)[...] = sample((7, 9), dtype) >> (8 * np.dtype(dtype).itemsize - precision)
    expect_all("own-filters.h5")
    with h5py.File("external.h5", "w") as f:
        f.create_dataset("one", data=sample((3, 5, 7), ">u2"), external=[("one.raw", 11, h5py.h5f.UNLIMITED)])
        f.create_dataset("three", data=sample((3, 200, 250), "<f4"),
                         external=[("a.raw", 0, 1001), ("b.raw", 5, 300_000), ("a.raw", 2000, 400_000)])
    expect_all("external.h5")


def virtual(f, name, shape, maxshape, mappings):
    """Maps (file, dataset, source slab, target slab), a slab being start, count, stride and block."""
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    for file, dataset, source_shape, source_slab, target_slab in mappings:
        source = h5py.h5s.create_simple(source_shape, (h5py.h5s.UNLIMITED,) + source_shape[1:])
        target = h5py.h5s.create_simple(shape, maxshape)
        if source_slab:
            source.select_hyperslab(*source_slab)
        target.select_hyperslab(*target_slab)
        plist.set_virtual(target, file.encode(), dataset.encode(), source)
    h5py.h5d.create(f.id, name.encode(), h5py.h5t.STD_U16LE, h5py.h5s.create_simple(shape, maxshape), plist)


def hdf5_links(libver):
    os.makedirs("sub", exist_ok=True)
    parts = [sample((6, 4, 5), "u2") for _ in range(3)]
    for number, part in enumerate(parts):
        with h5py.File(f"sub/{libver} 100%-{number}.h5", "w", libver=libver) as f:
            f.create_dataset("data", data=part, chunks=(2, 4, 5), maxshape=(None, 4, 5), compression="gzip")
    files = [f"sub/{libver} 100%%-{number}.h5" for number in range(3)]
    sources = [h5py.VirtualSource(file, "data", (6, 4, 5)) for file in files]
    name = f"virtual-{libver}.h5"
    with h5py.File(name, "w", libver=(libver, "latest")) as f:
        def build(title, shape, *pairs):
            layout = h5py.VirtualLayout(shape, "u2")
            for where, source in pairs:
                layout[where] = source
            f.create_virtual_dataset(title, layout, fillvalue=77)

        f["own"] = parts[0]
        build("interleaved", (18, 4, 5), *[(np.s_[n::3], s) for n, s in enumerate(sources)])
        build("modules", (6, 9, 11), (np.s_[:, :4, :5], sources[0]), (np.s_[:, 5:, 6:], sources[1]))
        build("strided", (3, 4, 9), (np.s_[:, ::2, ::3], sources[2][1::2, 1:3, ::2]))
        build("reshaped", (2, 3, 4, 5), (np.s_[...], sources[1]))
        build("flattened", (6, 20), (np.s_[...], sources[1]))
        build("same-file", (2, 4, 5), (np.s_[1], h5py.VirtualSource(".", "own", (6, 4, 5))[4]))
        build("nested", (9, 4, 5), (np.s_[...], h5py.VirtualSource(".", "interleaved", (18, 4, 5))[::2]))
        endless, limit = h5py.h5s.UNLIMITED, (h5py.h5s.UNLIMITED, 4, 5)
        virtual(f, "endless", (0, 4, 5), limit, [
            (files[n], "data", (6, 4, 5), ((0, 0, 0), (1, 1, 1), None, (endless, 4, 5)),
             ((n, 0, 0), (endless, 1, 1), (3, 1, 1), (1, 4, 5))) for n in range(3)])
        virtual(f, "numbered", (0, 4, 5), limit, [
            (f"sub/{libver} 100%%-%b.h5", "data", (6, 4, 5), None, ((0, 0, 0), (endless, 1, 1), (6, 1, 1), (6, 4, 5)))])
    expect_all(name)
    name = f"master-{libver}.h5"
    with h5py.File(name, "w", libver=libver) as f:
        for number in range(3):
            f[f"entry/data/data_{number + 1:06}"] = h5py.ExternalLink(f"sub/{libver} 100%-{number}.h5", "/data")
        f["entry/instrument/detector/detectorSpecific/flatfield"] = np.ones((4, 5), "f4")
        f["entry/relative"], f["absolute"] = h5py.SoftLink("data/data_000002"), h5py.SoftLink("/entry/relative")
        f["moved"] = h5py.ExternalLink(f"/no/longer/here/virtual-{libver}.h5", "own")
        for number, frame in enumerate(np.concatenate(parts)):
            f[f"frames/größe_{number}"] = frame
    for dataset, values in {None: np.concatenate(parts), "absolute": parts[1], "moved": parts[0],
                            "/frames/": np.concatenate(parts)}.items():
        expect(name, dataset, values)


def tiff(values, expected=None, recode=None, **options):
    name = f"{len(rows)}.tif"
    options.setdefault("photometric", "minisblack")
    big = values.dtype.str[0] == ">"
    tifffile.imwrite(name, values, byteorder=">" if big else "<", **options)
    if recode:
        subprocess.run(["tiffcp", "-B" if big else "-L", *recode.split(), name, "re" + name], check=True, capture_output=True)
        name = "re" + name
    expect(name, None, values if expected is None else expected)
    return name


def tiffs():
    for dtype in TYPES + ["?"]:
        tiff(sample((2, 5, 7), dtype))
    for dtype in "u1", ">u2", "<i2", ">i4", "<f4", "<f8":
        data = sample((2, 37, 41), dtype)
        tiff(data, bigtiff=True, rowsperstrip=5)
        tiff(data, tile=(16, 32), compression="zlib")
        for codec in "lzw", "lzw:2", "zip:2", "packbits", "zstd:2", "lzma", "none -f lsb2msb", "lzw:2 -t -w 16 -l 16":
            tiff(data, recode="-r 8 -c " + codec)
        if "f" in dtype:
            tiff(data, recode="-c zip:3")
    tiff(random.integers(0, 7, (300, 400), "u2"), recode="-r 300 -c lzw")
    tiff(sample((20, 21), "?"), recode="-c g4")
    tiff(sample((2, 3, 4, 6, 7), "u2"), imagej=True)
    tiff(sample((5, 6, 7), ">u2"), imagej=True, truncate=True)
    tiff(sample((2, 5, 6, 7), "f4"), truncate=True)
    tiff(sample((2, 3, 6, 7), "u2"), ome=True, metadata={"axes": "TZYX"})
    tiff(sample((4, 6, 7), "u2"), photometric="rgb", planarconfig="separate")
    colour = sample((2, 20, 21, 3), "u2")
    tiff(colour, photometric="rgb")
    tiff(colour, photometric="rgb", recode="-c lzw:2")
    tiff(np.moveaxis(colour, 3, 1), colour, photometric="rgb", planarconfig="separate", metadata=None,
         compression="zlib", rowsperstrip=6)
    with tifffile.TiffWriter("thumbnail.tif") as writer:
        for frame in colour[..., 0]:
            writer.write(frame, metadata=None)
            writer.write(frame[::4, ::4], subfiletype=1, metadata=None)
    expect("thumbnail.tif", None, colour[..., 0])
    planes = sample((2, 3, 6, 7), "u1")
    order = [(t, z) for z in range(3) for t in range(2)]
    entries = "".join(f'<TiffData IFD="{n}" FirstT="{t}" FirstZ="{z}" PlaneCount="1"/>' for n, (t, z) in enumerate(order))
    xml = f'<OME><Image><Pixels DimensionOrder="XYZCT" SizeZ="3" SizeC="1" SizeT="2">{entries}</Pixels></Image></OME>'
    tiff(np.stack([planes[at] for at in order]), planes, description=xml, metadata=None)
    Image.fromarray(sample((32, 32), "u1")).save("jpeg.tif", compression="jpeg")
    expect("jpeg.tif", None, Image.open("jpeg.tif"))


def npys():
    for dtype, order in itertools.product(TYPES + ["?"], "CF"):
        data = np.asarray(sample((2, 3, 4, 5), dtype), order=order)
        with open(f"{len(rows)}.npy", "wb") as f:
            np.lib.format.write_array(f, data, version=(1 + len(rows) % 3, 0))
        expect(f.name, None, data)
    for name, data in {"long.npy": sample((70_001,), "f8"), "wide.npy": sample((3, 301, 299), "f8"),
                       "fortran.npy": np.asfortranarray(sample((40, 1000, 3), "f8"))}.items():
        np.save(name, data)
        expect(name, None, data)


def pictures():
    colour = Image.fromarray(sample((20, 30, 3), "u1"))
    for mode in "L", "LA", "RGB", "RGBA":
        colour.convert(mode).save(mode + ".png")
        expect(mode + ".png", None, colour.convert(mode))
    colour.quantize(16).save("palette.png", bits=4)
    expect("palette.png", None, Image.open("palette.png").convert("RGB"))
    deep = sample((20, 30), "u2")
    Image.fromarray(deep).save("deep.png")
    expect("deep.png", None, deep)
    for name, picture in {"grey.jpg": colour.convert("L"), "colour.jpg": colour}.items():
        picture.save(name, progressive=True, subsampling=0)
        expect(name, None, Image.open(name))


def bitmap(name, size, bits, compression, pixels, table=b"", version=40, masks=b""):
    """Writes the kinds of BMP that Pillow only reads."""
    if version == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, bits)
    else:
        info = struct.pack("<IiiHHII16x", version, *size, 1, bits, compression, len(pixels)) + masks
        info = info.ljust(version, b"\0")
    start = 14 + len(info) + len(table)
    with open(name, "wb") as f:
        f.write(b"BM" + struct.pack("<III", start + len(pixels), 0, start) + info + table + pixels)


def bitmaps():
    colour = Image.fromarray(sample((20, 29, 3), "u1"))
    for mode, shown in {"1": "L", "L": "L", "P": "RGB", "RGB": "RGB", "RGBA": "RGB"}.items():
        colour.convert(mode).save(mode + ".bmp")
        expect(mode + ".bmp", None, colour.convert(mode).convert(shown))
    indices = sample((6, 8), "u1")
    greys = random.permutation(256).astype("u1")
    runs = b"".join(b"".join(bytes([len(list(run)), value]) for value, run in itertools.groupby(row)) + b"\0\0"
                    for row in indices)
    bitmap("runs.bmp", (8, 6), 8, 1, runs + b"\0\1", np.repeat(greys, 4).tobytes())
    bitmap("os2.bmp", (8, 6), 8, 0, indices.tobytes(), np.repeat(greys, 3).tobytes(), version=12)
    bitmap("top-down.bmp", (8, -6), 8, 0, indices.tobytes(), np.repeat(greys, 4).tobytes(), version=124)
    bitmap("nibbles.bmp", (16, 6), 4, 0, indices.tobytes(), np.repeat(greys[:16], 4).tobytes())
    for name in "runs.bmp", "os2.bmp", "top-down.bmp", "nibbles.bmp":
        expect(name, None, Image.open(name).convert("L"))
    bgra = sample((6, 8, 4), "u1")
    for version in 52, 56, 108, 124:
        masks = struct.pack("<4I", 0xFF0000, 0xFF00, 0xFF, 0xFF000000)[:version - 40]
        bitmap(f"fields-{version}.bmp", (8, -6), 32, 3, bgra.tobytes(), b"gap before pixels", version, masks)
        expect(f"fields-{version}.bmp", None, bgra[..., 2::-1])
    bitmap("gap.bmp", (8, 6), 24, 0, bgra[..., :3].tobytes(), b"gap before pixels")
    expect("gap.bmp", None, Image.open("gap.bmp"))
    fields = random.integers(0, [32, 64, 32], (6, 8, 3))
    bitmap("565.bmp", (8, -6), 16, 3, (fields @ [2048, 32, 1]).astype("<u2").tobytes(), struct.pack("<III", 0xF800, 0x7E0, 0x1F))
    expect("565.bmp", None, np.round(fields * 255 / [31, 63, 31]), "u1")


def packed(name, values):
    """Expects the same of a file that is compressed as a whole."""
    with open(name, "rb") as f:
        plain = f.read()
    half = len(plain) // 2
    for ending, data in {".gz": gzip.compress(plain[:half]) + gzip.compress(plain[half:]), ".bz2": bz2.compress(plain)}.items():
        with open(name + ending, "wb") as f:
            f.write(data)
        expect(name + ending, None, values)


def npzs():
    arrays = {"frames": sample((4, 9, 11), ">u2"), "dark": sample((9, 11), "f4"), "steps": np.arange(4.0),
              "größe/fortran": np.asfortranarray(sample((5, 7), "c16"))}
    for name, save in {"stored.npz": np.savez, "deflated.npz": np.savez_compressed}.items():
        save(name, note="text", settings={"gain": 2}, **arrays)
        for dataset, values in {None: arrays["frames"], **arrays}.items():
            expect(name, dataset, values)
    np.savez("unnamed.npz", *np.concatenate([arrays["frames"]] * 3, dtype="<u2"))
    expect("unnamed.npz", "/", np.concatenate([arrays["frames"]] * 3, dtype="<u2"))
    np.savez_compressed("long.npz", sample((3, 201, 199), "u2"))
    expect("long.npz", None, np.load("long.npz")["arr_0"])


def mat_element(order, code, data):
    return struct.pack(order + "II", code, len(data)) + data + bytes(-len(data) % 8)


def matlab():
    arrays = {f"type_{dtype}": sample((5, 7, 3), dtype) for dtype in "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8 c8 c16 bool".split()}
    images = sample((4, 5, 7), "u2")
    cells = np.empty((1, 4), object)
    cells[0, :] = list(images)
    for name, compress in {"v6.mat": False, "v7.mat": True}.items():
        scipy.io.savemat(name, {**arrays, "note": "text", "empty": np.zeros((0, 3)), "tiny": np.uint8([[1, 2]]), "cells": cells,
                                "scan": {"title": "a", "camera": {"dark": images[0]}}}, do_compression=compress)
        for dataset, values in {**arrays, "tiny": np.uint8([[1, 2]]), "cells": images, "/cells/2": images[1],
                                "scan.camera.dark": images[0]}.items():
            expect(name, dataset, values)
    data = sample((101, 103, 4), "f4")
    scipy.io.savemat("long.mat", {"frames": data, "dark": data[..., 0]}, do_compression=True)
    expect("long.mat", None, data)
    # MATLAB stores doubles that are small whole numbers in a narrower type, and once ran big-endian.
    for name, order in {"narrow.mat": "<", "big-endian.mat": ">"}.items():
        parts = [(6, struct.pack(order + "II", 6, 0)), (5, struct.pack(order + "3i", *images.shape)), (1, b"x"),
                 (4, images.astype(order + "u2").tobytes("F"))]
        with open(name, "wb") as f:
            f.write(b"MATLAB 5.0 MAT-file".ljust(124) + struct.pack(order + "HH", 0x100, 0x4D49))
            f.write(mat_element(order, 14, b"".join(mat_element(order, *part) for part in parts)))
        expect(name, None, scipy.io.loadmat(name, mat_dtype=True)["x"], "<f8")


def cbfs():
    for dtype in "i1 u1 i2 u2 i4 u4 i8".split():
        data = sample((19, 23), dtype) // (2 if dtype == "i8" else 1)
        data[3] = np.arange(23) * 5
        fabio.cbfimage.CbfImage(data=data).write(dtype + ".cbf")
        expect(dtype + ".cbf", None, data)
    packed("i8.cbf", data)


def edfs():
    for dtype in "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split():
        data = sample((5, 7), dtype)
        fabio.edfimage.EdfImage(data=data, header={"Title": "a {b} = c"}).write(dtype + ".edf")
        expect(dtype + ".edf", None, data)
    data = sample((3, 9, 11), "u2")
    series = fabio.edfimage.EdfImage(data=data[0])
    for frame in data[1:]:
        series.append_frame(data=frame)
    series.write("series.edf")
    expect("series.edf", None, data)
    packed("series.edf", data)
    series.append_frame(data=data[0, :4].astype("f4"))
    series.write("mixed.edf")
    expect("mixed.edf", "0", data)
    expect("mixed.edf", "1", data[0, :4], "f4")

    def block(stored, **fields):
        lines = "".join(f"{key} = {value} ;\r\n" for key, value in {**fields, "EDF_BinarySize": len(stored)}.items())
        return ("\n{\r\n" + lines).ljust(510).encode() + b"}\n" + stored

    common = dict(ByteOrder="HighByteFirst", DataType="UnsignedShort", Dim_1=11, Dim_2=9)
    for compression, encode in {"None": bytes, "GzipCompression": gzip.compress, "ZCompression": zlib.compress}.items():
        with open(compression + ".edf", "wb") as f:
            f.write(block(b"", EDF_DataFormatVersion="2.40", **common))
            for number, (kind, frame) in enumerate([("Psd", data[0]), ("Error", data[2]), ("Psd", data[1])]):
                f.write(block(encode(frame.astype(">u2").tobytes()), EDF_DataBlockID=f"{number}.Image.{kind}", Compression=compression))
        expect(f.name, None, data[:2], ">u2")


def mrcs():
    for number, dtype in enumerate("i1 <i2 >i2 <u2 >f4 <f4 <f2 <c8".split()):
        data = sample([(5, 7), (3, 5, 7), (2, 3, 5, 7)][number % 3], dtype)
        with mrcfile.new(f"{number}.mrc", data) as f:
            f.set_extended_header(np.zeros(number * 10, "V1"))
        expect(f"{number}.mrc", None, data)
    packed("7.mrc", data)
    data = sample((3, 5, 7), "u1")
    data[0, 0, 0] = 200
    with mrcfile.new("imod.mrc", data.view("i1")) as f:
        f.header.extra2 = bytes(40) + struct.pack("<ii", 1146047817, 0) + bytes(36)
    with mrcfile.new("old.mrc", data.view("i1")) as f:
        f.header.map, f.header.machst, f.header.nversion, f.header.dmin, f.header.dmax = b"", 0, 0, 0, data.max()
    for name in "imod.mrc", "old.mrc":
        expect(name, None, data)


def zarrs():
    def write(data, **options):
        name = f"{len(rows)}.zarr"
        zarr.array(data, store=name, **{"chunks": (2, 4, 5), **options})
        expect(name, None, data)

    for number, dtype in enumerate(TYPES[::3] + ["?"]):
        write(sample((3, 7, 9), dtype), order="CF"[number % 2])
    for compressor in [None, numcodecs.Zlib(), numcodecs.GZip(), numcodecs.BZ2(), numcodecs.LZMA(), numcodecs.Zstd(),
                       numcodecs.LZ4(), numcodecs.Blosc("zstd", shuffle=2), numcodecs.Blosc("blosclz")]:
        write(sample((2, 37, 41), "u2"), chunks=(1, 37, 30), compressor=compressor, dimension_separator="/")
    for dtype in "<i4", ">u2":
        write(sample((3, 7, 9), dtype), filters=[numcodecs.Delta(dtype), numcodecs.Shuffle(2)])
    holes = sample((3, 7, 9), "f4")
    holes[2] = np.nan
    write(holes, fill_value=np.nan, write_empty_chunks=False)
    image = zarr.open_group("ome4.zarr", mode="w")
    data = sample((4, 2, 8, 10), "u2")
    image["0"], image["1"], image["labels/cells/0"] = data, data[..., ::2, ::2], data
    image["names"] = np.array(["a", "b"])
    image["labels"].attrs["labels"] = ["cells"]
    axes = [{"name": "t", "type": "time"}, {"name": "dye", "type": "channel"}, {"name": "y"}, {"name": "x"}]
    image.attrs["multiscales"] = [{"version": "0.4", "axes": axes, "datasets": [{"path": "0"}, {"path": "1"}]}]
    for dataset, values in {None: data, "/": data, "1": data[..., ::2, ::2]}.items():
        expect("ome4.zarr", dataset, values)


def recent(folder):
    """Takes in the files that recent.py and zarr3.py wrote."""
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    shutil.unpack_archive("zarr3.zip")
    for key, values in {**np.load("expected.npz"), **np.load("zarr3.npz")}.items():
        expect(*key.split(" ", 1), values)


for version in "earliest", "latest":
    hdf5_layouts(version)
    hdf5_large_indexes(version)
    hdf5_links(version)
hdf5_plugins()
hdf5_own_filters()
tiffs()
npys()
pictures()
bitmaps()
npzs()
matlab()
cbfs()
edfs()
mrcs()
zarrs()
recent(sys.argv[2])
with open("index.tsv", "w", encoding="utf-8") as index:
    index.writelines(rows)
