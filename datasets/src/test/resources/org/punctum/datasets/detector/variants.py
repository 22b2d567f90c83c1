"""Writes detector files in every layout that Debian's libraries can produce.

Each variant gets a row in index.tsv (file, dataset, shape, dtype) and its values, as doubles,
in a file named after the row's number.
"""
import itertools
import os
import shutil
import struct
import subprocess
import sys
import warnings

# An installed plugin would rewrite the filter parameters of the chunks that are written by hand.
os.environ["HDF5_PLUGIN_PRELOAD"] = "::"

import bitshuffle
import h5py
import lz4.block
import numpy as np
import tables
import tifffile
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


def recent(folder):
    """Takes in the files that recent.py wrote."""
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    for key, values in np.load("expected.npz").items():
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
recent(sys.argv[2])
with open("index.tsv", "w", encoding="utf-8") as index:
    index.writelines(rows)
