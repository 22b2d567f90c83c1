"""Times the Python package beside its peers, and prints Markdown tables. See docs/python.md."""

import os
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

import punctum

SIDE = 512
SIGNALS = 64

ALPHA = np.sqrt((1 - 3**-0.5) / 2)
BETA = np.exp(1.25j * np.pi) * np.sqrt((1 + 3**-0.5) / 2)
MASKS = np.array([(ALPHA, BETA), (BETA, ALPHA), (ALPHA, -BETA), (-BETA, ALPHA)])


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def linear_inversion(frames: NDArray[Any]) -> NDArray[Any]:
    """The least that NumPy can do: each block's off-diagonal entry, then the inverse DFT."""
    weights = (1.5 * MASKS[:, 1] * MASKS[:, 0].conj()).astype(np.result_type(frames, np.complex64))
    return np.fft.ifft2(sum(weight * frame for weight, frame in zip(weights, frames, strict=True)))


def time_solve(folder: str) -> None:
    rng = np.random.default_rng(0)
    truth = rng.normal(size=(SIDE, SIDE)) + 1j * rng.normal(size=(SIDE, SIDE))
    truth[0, 0] = SIDE
    exact = abs(MASKS[:, :1, None].conj() * SIDE + MASKS[:, 1:, None].conj() * np.fft.fft2(truth))
    counts = rng.poisson(exact**2)
    print("| frames | first call, s | second, ms | slowest of 2 to 40, ms | median | NumPy, ms |")
    print("|---|---|---|---|---|---|")
    for dtype in "float32", "float64":
        frames = counts.astype(dtype)
        os.chdir(tempfile.mkdtemp(dir=folder))  # This starts a new Java.
        first, *rest = (seconds(partial(punctum.solve, frames)) for _ in range(40))
        peer = statistics.median(seconds(partial(linear_inversion, frames)) for _ in range(20))
        figures = [rest[0], max(rest), statistics.median(rest), peer]
        print(f"| {dtype} | {first:.2f} |", *(f"{1000 * each:.0f} |" for each in figures))


def time_dataframes(folder: str) -> None:
    table = f"{folder}/frames"
    punctum.simulate(table, signals=SIGNALS, shape=(SIDE, SIDE), snr=30, quiet=True)
    spark = SparkSession.builder.config("spark.driver.memory", "4g").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    punctum.spark.register(spark)
    spark.read.parquet(table).createOrReplaceTempView("intensities")
    query = """
        SELECT signal_id, punctum_reconstruct(collect_list(struct(*)), '')
        FROM intensities GROUP BY signal_id"""

    def discard(frame: Any) -> None:
        frame.write.format("noop").mode("overwrite").save()

    sides: dict[str, Callable[[], object]] = {
        "SQL function": lambda: discard(spark.sql(query)),
        "DataFrame": lambda: discard(punctum.spark.reconstruct(spark.table("intensities")).signals),
        "path": lambda: punctum.reconstruct(table, f"{folder}/out", overwrite=True, quiet=True),
    }
    print(f"\n| {SIGNALS} signals | s |\n|---|---|")
    for name, side in sides.items():
        side()
        print(f"| {name} | {statistics.median(seconds(side) for _ in range(3)):.1f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        time_solve(scratch)
        time_dataframes(scratch)
