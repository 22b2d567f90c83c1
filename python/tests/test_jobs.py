import subprocess
import sys
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest
from optics import FRINGES, diffraction, field, fringes, nmse

import punctum


def test_an_hdf5_archive(cases: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    archive = cases / "raw-archive"
    result = punctum.reconstruct(
        archive / "scan.h5",
        tmp_path / "result",
        dark=archive / "dark.tif",
        flat=np.load(archive / "flat.npy"),
        centered=True,
    )
    truths = pq.read_table(archive / "truth.parquet").to_pylist()
    assert list(result) == sorted(row["signal_id"] for row in truths)
    for row in truths:
        truth = np.array(row["re"]) + 1j * np.array(row["im"])
        assert nmse(result[row["signal_id"]].field.ravel(), truth) < 1e-5
    assert "3 signals" in capsys.readouterr().out


def test_no_shell_reads_the_arguments(tmp_path: Path) -> None:
    name = "-é $(touch x); 'a' \"b\" `c` @d"
    truth = field(16, 20)
    np.save(tmp_path / f"{name}.npy", diffraction(truth))
    (signal,) = punctum.reconstruct(tmp_path / f"{name}.npy", name, quiet=True).values()
    assert nmse(signal.field, truth) < 1e-20
    assert Path(name, "signals").is_dir()


def test_relative_paths_follow_the_working_folder(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    punctum.run("--version")
    monkeypatch.chdir(tmp_path)
    frames = punctum.simulate("frames", signals=3, shape=(8, 12), truth="truth", quiet=True)
    result = punctum.reconstruct(frames, "result", quiet=True)
    assert "3 of 3" in punctum.run("compare", result=result, truth="truth", max_nmse=1e-10)
    assert "8x12" in punctum.run("inspect", tmp_path / "frames")


def test_a_result_never_shows_a_later_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HOME", str(tmp_path))
    frames = diffraction(field(8, 8))
    assert "not opened" in repr(punctum.reconstruct(frames, "~/result", dry_run=True))
    first = punctum.reconstruct(frames, "~/result")
    second = punctum.reconstruct(2 * frames, tmp_path / "result", overwrite=True)
    assert second["input/0"].status == "ok"
    with pytest.raises(punctum.PunctumError, match="open it again"):
        _ = first["input/0"]


def test_failures_are_exceptions(tmp_path: Path) -> None:
    with pytest.raises(punctum.PunctumError, match=r"^\S*absent\.h5"):
        punctum.reconstruct(tmp_path / "absent.h5", tmp_path / "result")
    with pytest.raises(punctum.UsageError, match="Did you mean --dark"):
        punctum.reconstruct("scan.h5", tmp_path / "result", drak="dark.tif")


def test_measure_gives_heights_and_figures(tmp_path: Path) -> None:
    y, x = np.mgrid[-1:1:64j, -1:1:64j]
    heights = [400 * (x**2 + y**2), 440 * (x**2 + y**2)]
    frames = np.concatenate([fringes(0.7 * np.exp(4j * np.pi * h / 600)) for h in heights])
    result = punctum.reconstruct(frames, tmp_path / "result", quiet=True, **FRINGES)
    pupil = np.hypot(x, y) < 0.9

    surface = punctum.measure(
        result, tmp_path / "out", pupil=pupil, wavelength="600nm", passes=2, average=True
    )

    for key, height in zip(result, heights, strict=True):
        assert np.array_equal(np.isfinite(surface[key]["height"]), pupil)
        assert np.nanstd(surface[key]["height"] - height) < 1e-6
    assert np.nanstd(surface.average["height"] - np.mean(heights, axis=0)) < 1e-3
    assert list(surface.figures.pv_nm) == pytest.approx([np.ptp(h[pupil]) for h in heights])
    assert surface._repr_html_().count("<img") == 2


def test_solve_gives_the_jobs_values_on_a_bench(tmp_path: Path) -> None:
    bench = {
        "optics": "bench",
        "centered": True,
        "phase_steps": [0, 90, 180, 270],
        "aperture": (32, 40),
        "anchor_disc": (8, 9, 6),
        "wavelength": "640nm",
        "focal_length": "50mm",
        "pixel_pitch": "5um",
        "modulator_pitch": "64um",
    }
    table = punctum.simulate(tmp_path / "frames", shape=(100, 100), photons=2000, **bench)
    rows = pq.read_table(table).sort_by("mask")["intensity"]
    frames = np.stack(rows.to_numpy()).reshape(4, 100, 100)

    signal = punctum.solve(frames, **bench)

    assert signal.field.shape == (32, 40)
    stored = punctum.reconstruct(table, tmp_path / "result", **bench)[0]
    assert np.array_equal(signal.field, stored.field)


def test_the_command_is_installed(tmp_path: Path) -> None:
    command = Path(sys.executable).with_name("punctum")
    arguments = ["reconstruct", "--input", "no such file", "--output", tmp_path / "result"]
    done = subprocess.run([command, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith("punctum: ")
    assert "no such file" in done.stderr
