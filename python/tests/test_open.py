import json
import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest
from optics import diffraction, field, nmse, write_table

import punctum

LARGE_ID = 2**60 + 1
TRUTHS = {7: field(600, 500), 8: field(12, 10, seed=1), LARGE_ID: field(12, 10, seed=2)}


@pytest.fixture(scope="module")
def original(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Two nights, of which the second brings a new column and a signal that lacks a mask."""
    folder = tmp_path_factory.mktemp("nights")
    frames = {key: diffraction(truth) for key, truth in TRUTHS.items()}
    options = {"incremental": True, "variance": True, "quiet": True}
    write_table(folder / "table/1.parquet", {7: frames.pop(7)})
    punctum.reconstruct(folder / "table", folder / "result", **options)
    write_table(folder / "table/2.parquet", {**frames, 9: frames[8][:3]}, sample="<b>$x^</b>")
    with pytest.warns(punctum.QualityWarning, match="mask 4 is missing"):
        punctum.reconstruct(folder / "table", folder / "result", **options)
    return folder / "result"


@pytest.fixture
def copy(original: Path, tmp_path: Path) -> Path:
    return shutil.copytree(original, tmp_path / "result [*]")


def file_of(result: Path, key: int) -> Path:
    files = (result / "signals").iterdir()
    ids = {file: pq.ParquetFile(file).read(["signal_id"])[0].to_pylist() for file in files}
    return next(file for file in ids if key in ids[file])


def test_signals_and_quality(original: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("JAVA_HOME", "/no/java")
    result = punctum.open(f"file://{original}")

    assert list(result) == list(result.quality.signal_id) == [7, 8, 9, LARGE_ID]
    assert list(result.quality.status) == ["ok", "ok", "rejected", "ok"]
    for key, truth in TRUTHS.items():
        assert nmse(result[key].field, truth) < 1e-20
        assert result[str(key)].variance.shape == truth.shape
    assert (result[7].sample, result[8].sample) == (None, "<b>$x^</b>")
    with pytest.raises(punctum.PunctumError, match="9 was rejected: mask 4 is missing"):
        _ = result[9].field
    with pytest.raises(KeyError, match="no signal 10"):
        _ = result[10]


def test_polars_reads_the_same(original: Path) -> None:
    polars = pytest.importorskip("polars")
    rows = polars.read_parquet(original / "signals").filter(signal_id=7).sort("offset")
    assert len(rows) > 1
    re, im = (np.concatenate(rows[name].to_list()) for name in ("re", "im"))
    assert np.array_equal(punctum.open(original)[7].field.ravel(), re + 1j * im)


@pytest.mark.parametrize("name", ["result", "detector-once", "detector-nightly"])
def test_format_1(stored: Path, name: str) -> None:
    path = stored / f"{name}-0.1.0"
    result = punctum.open(path)
    assert result.record["formatVersion"] == 1
    assert len(result) == sum(result.record["counts"].values())
    rows = pq.read_table(path / "signals").to_pylist()
    assert rows
    for row in rows:
        assert np.array_equal(result[row["signal_id"]].field.imag.ravel(), row["im"])


def test_one_signal_is_read_without_the_rest(copy: Path) -> None:
    other = file_of(copy, 7)
    pixels = pq.ParquetFile(other).metadata.row_group(0).column(4)
    with other.open("r+b") as file:
        file.seek(pixels.data_page_offset)
        file.write(b"\xff" * 100)
    result = punctum.open(copy)

    assert nmse(result[8].field, TRUTHS[8]) < 1e-20
    with pytest.raises(punctum.PunctumError, match=other.name):
        _ = result[7]


def test_it_follows_the_record_through_a_killed_commit(copy: Path) -> None:
    retired = copy / "_punctum/0123456789abcde/retired/signals"
    retired.mkdir(parents=True)
    shutil.copy(file_of(copy, 7), copy / "signals/part-0123456789abcde-0123456789abcde.parquet")
    shutil.move(file_of(copy, 8), retired)
    (copy / "_run-3.json").write_text('{"formatVersion": 2, "ki')

    result = punctum.open(copy)

    assert max(nmse(result[key].field, truth) for key, truth in TRUTHS.items()) < 1e-20


def edit_record(result: Path, **fields: object) -> None:
    file = result / "_run-2.json"
    file.write_text(json.dumps({**json.loads(file.read_text()), **fields}))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (shutil.rmtree, "does not exist"),
        (lambda path: edit_record(path, kind="table"), "not a Punctum result"),
        (lambda path: edit_record(path, formatVersion=3), "has format 3.* upgrade it"),
        (lambda path: edit_record(path, files=[{"table": "quality", "name": "../x"}]), "damaged"),
        (lambda path: [file.write_text("") for file in path.glob("_run-*")], "damaged"),
        (lambda path: file_of(path, 8).unlink(), "is missing"),
        (lambda path: file_of(path, 8).write_bytes(b"PAR1"), "not as long as it was written"),
    ],
)
def test_damage_is_named(copy: Path, damage: Callable[[Path], object], message: str) -> None:
    damage(copy)
    with pytest.raises(punctum.PunctumError, match=message):
        _ = punctum.open(copy)[8]


def test_xarray(original: Path) -> None:
    result = punctum.open(original)
    with pytest.raises(punctum.PunctumError, match="12x10, 600x500"):
        result.to_xarray()

    view = result.to_xarray([LARGE_ID, 8])

    both = np.stack([result[LARGE_ID].field, result[8].field])
    assert view.field.dims == ("signal_id", "y", "x")
    assert np.array_equal(view.field.sel(signal_id=8), both[1])
    assert np.array_equal(view.field[::-1, [5, 2], 3], both[::-1, [5, 2], 3])
    assert np.array_equal(view.field, both)
    assert list(view.status.values) == ["ok", "ok"]


def test_a_result_draws_itself_and_text_stays_text(original: Path) -> None:
    page = punctum.open(original)._repr_html_()
    assert page.count("<img") == 3
    assert "&lt;b&gt;$x^" in page
    assert "<b>" not in page
