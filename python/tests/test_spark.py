from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from optics import diffraction, field, write_table
from pyspark.sql import SparkSession

import punctum


@pytest.fixture(scope="module")
def spark() -> Iterator[SparkSession]:
    """As a user has it: with the default heap of 1 GB, and without Punctum's jar."""
    session = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1")  # A quicker start
        .config("spark.sql.shuffle.partitions", "2")
        .getOrCreate()
    )
    yield session
    session.stop()


def test_a_dataframe_gives_the_jobs_values(spark: SparkSession, tmp_path: Path) -> None:
    rng = np.random.default_rng(0)
    shapes = {"a": (520, 512), "b": (33, 40), "c": (33, 40), "left out": (8, 8)}
    frames = {key: rng.poisson(diffraction(field(*s))).astype("f4") for key, s in shapes.items()}
    frames["c"] = frames["c"][1:]
    table = write_table(tmp_path / "frames.parquet", frames, sample="cell")
    options: dict[str, Any] = {"estimator": "poisson", "variance": True}
    job = punctum.reconstruct(table, tmp_path / "job", allow_rejects=True, quiet=True, **options)
    rows = spark.read.parquet(str(table)).where("signal_id != 'left out'")

    signals, quality = punctum.spark.reconstruct(rows, **options)

    signals.write.parquet(str(tmp_path / "signals"))
    found, stored = (
        pq.read_table(folder / "signals", filters=[("signal_id", "!=", "left out")])
        .sort_by([("signal_id", "ascending"), ("offset", "ascending")])
        .to_pydict()
        for folder in (tmp_path, tmp_path / "job")
    )
    assert found["signal_id"] == ["a", "a", "b"]
    assert found == stored
    verdicts = {row.signal_id: row.asDict() for row in quality.collect()}
    assert verdicts.pop("c")["status"] == job["c"].status == "rejected"
    assert verdicts == {key: {"signal_id": key, **job[key].quality} for key in "ab"}


def test_rows_of_whole_images_need_no_batch_size(spark: SparkSession, tmp_path: Path) -> None:
    # One row group of 63 million values. Spark's own batch of 4,096 rows would not fit the heap.
    count, side = 240, 512
    fringes = np.tile(np.repeat(np.array([4, 2, 0, 2], "f4"), side * side), count // 4)
    table = {
        "scan": np.arange(count) // 4,
        "mask": np.arange(count) % 4,
        "intensity": pa.FixedSizeListArray.from_arrays(fringes, side * side),
    }
    pq.write_table(pa.table(table), tmp_path / "frames.parquet")

    _, quality = punctum.spark.reconstruct(
        spark.read.parquet(str(tmp_path)),
        columns={"signal_id": "scan"},
        shape=(side, side),
        optics="reference",
        phase_steps=[0, 90, 180, 270],
    )

    assert quality.where("status != 'rejected'").count() == count // 4
    assert spark.conf.get("spark.sql.parquet.columnarReaderBatchSize") == "4096"


def test_the_sql_functions(spark: SparkSession) -> None:
    punctum.spark.register(spark)
    assert spark.sql("SELECT punctum_amplitude(array(3), array(4))").first()[0] == [5]
    assert "punctum_phase(re, im) - " in str(spark.sql("DESCRIBE FUNCTION punctum_phase").collect())


def test_failures_and_doubts_reach_python(spark: SparkSession) -> None:
    rows = spark.sql("SELECT 1 signal_id, 1 mask, array(1) intensity")
    with pytest.raises(punctum.UsageError, match="has no column 'mask'"):
        punctum.spark.reconstruct(rows.drop("mask"))
    with pytest.raises(punctum.UsageError, match="--optics must be one of"):
        punctum.spark.reconstruct(rows, optics="lens")
    with pytest.warns(punctum.QualityWarning, match="one-dimensional"):
        punctum.spark.reconstruct(rows)
