"""Writes tables.zip, in which no table was written by Punctum.

Usage: python make_tables.py SPARK_SQL...

It needs pyarrow and deltalake. The arguments are a command that runs the SQL file named after them
on Spark with Delta, such as: spark-sql --packages io.delta:delta-spark_2.12:3.3.2 --conf ... -f

The frames are those of the tests' class Frames, as 3x4 images.
"""

import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from deltalake import DeltaTable, write_deltalake

DAYS = ["day 1", "2: 50%"]
SPARK_TABLES = {
    "parts": "'delta.randomizeFilePrefixes' = 'true'",
    "sidecars": "'delta.checkpointPolicy' = 'v2'",
    "sidecars-parquet": "'delta.checkpointPolicy' = 'v2'",
    "deletion-vectors": "'delta.enableDeletionVectors' = 'true'",
    "column-mapping": "'delta.columnMapping.mode' = 'name'",
}


def frames(signals: int) -> np.ndarray:
    s, k = np.ogrid[:signals, :12]
    z = np.sin(1 + 3 * s + 7 * k) + 1j * np.cos(2 + 5 * s + k * k)
    a = np.sqrt((1 - 1 / np.sqrt(3)) / 2)
    b = -np.sqrt((1 + 1 / np.sqrt(3)) / 4) * (1 + 1j)
    masks = [(a, b), (b, a), (a, -b), (-b, a)]
    seen = [abs(np.conj(a0) + np.conj(a1) * z) ** 2 for a0, a1 in masks]
    return np.stack(seen, axis=1).reshape(-1, 3, 4)


def keys(ids: list[int]) -> dict[str, np.ndarray]:
    return {"signal_id": np.repeat(ids, 4), "mask": np.tile([1, 2, 3, 4], len(ids))}


def write_tensors(file: Path, tensors: np.ndarray, **options: object) -> None:
    column = pa.FixedShapeTensorArray.from_numpy_ndarray(tensors)
    pq.write_table(pa.table({**keys([0, 1]), "intensity": column}), file, **options)


def day(number: int) -> pa.Table:
    """Each day's ids start again at 0. The second day has the signals 2 and 3."""
    lines = frames(4)[8 * number : 8 * number + 8].tolist()
    return pa.table({**keys([0, 1]), "day": [DAYS[number]] * 8, "intensity": lines})


def write_with_arrow(folder: Path) -> None:
    images = frames(2)
    columns_first = np.ascontiguousarray(images.transpose(0, 2, 1)).transpose(0, 2, 1)
    write_tensors(folder / "tensor.parquet", images, compression="none")
    write_tensors(folder / "transposed.parquet", columns_first, compression="brotli")
    write_tensors(folder / "channel.parquet", images.reshape(-1, 3, 4, 1), data_page_version="2.0")
    write_tensors(folder / "stacks.parquet", images.reshape(-1, 3, 2, 2))


def write_with_delta_rs(path: Path) -> None:
    write_deltalake(path, day(0), partition_by=["day"])
    write_deltalake(path, day(1), mode="append")
    DeltaTable(path).delete("day = 'day 1' and signal_id = 1")
    DeltaTable(path).create_checkpoint()
    swapped = day(1).set_column(0, "signal_id", [keys([1, 0])["signal_id"]])
    write_deltalake(path, swapped, mode="overwrite", predicate=f"day = '{DAYS[1]}'")
    DeltaTable(path).restore(2)


def write_with_spark(folder: Path, scratch: Path) -> None:
    """Each table has a checkpoint at version 2, which deletes a signal, and then a last commit."""
    for number in range(2):
        pq.write_table(day(number), scratch / f"{number}.parquet")
    sql = ["set spark.databricks.delta.checkpoint.partSize = 2"]
    for name, option in SPARK_TABLES.items():
        table = f"delta.`{folder / name}`"
        top = "parquet" if name.endswith("parquet") else "json"
        sql += [
            f"set spark.databricks.delta.checkpointV2.topLevelFileFormat = {top}",
            f"create table {table} using delta partitioned by (day)"
            f" tblproperties ('delta.checkpointInterval' = '2', {option})"
            f" as select * from parquet.`{scratch}/0.parquet`",
            f"insert into {table} select * from parquet.`{scratch}/1.parquet` where signal_id = 0",
            f"delete from {table} where day = 'day 1' and signal_id = 1",
            f"insert into {table} select * from parquet.`{scratch}/1.parquet` where signal_id = 1",
        ]
    sql.append(f"reorg table delta.`{folder}/deletion-vectors` apply (purge)")
    (scratch / "tables.sql").write_text(";\n".join(sql))
    subprocess.run([*sys.argv[1:], scratch / "tables.sql"], check=True)


with tempfile.TemporaryDirectory() as made, tempfile.TemporaryDirectory() as work:
    write_with_arrow(Path(made))
    write_with_delta_rs(Path(made) / "delta-rs")
    write_with_spark(Path(made), Path(work))
    with zipfile.ZipFile(Path(__file__).with_name("tables.zip"), "w", zipfile.ZIP_DEFLATED) as out:
        for file in sorted(Path(made).rglob("*")):
            if file.is_file() and file.suffix != ".crc":
                out.write(file, file.relative_to(made))
