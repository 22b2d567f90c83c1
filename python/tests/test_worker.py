"""The Java process as the system sees it. These tests read Linux's /proc."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from optics import diffraction, field

import punctum

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")

# The semidefinite program keeps one core busy for minutes, and writes next to nothing.
LONG_JOB = """
import sys, punctum
sys.modules["ipykernel"] = sys  # Shows the bar on standard output, as in Jupyter.
punctum.simulate("frames", signals=2000, shape=200, optics="direct", snr=30, quiet=True)
try:
    punctum.reconstruct("frames", "result", optics="direct", estimator="sdp")
except KeyboardInterrupt:
    print("interrupted", flush=True)
    input()
    punctum.simulate("few", shape=8, quiet=True)
    print(punctum.reconstruct("few", "result", quiet=True))
"""


def workers(parent: int) -> list[Path]:
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    children = [Path("/proc", pid) for file in lists for pid in file.read_text().split()]
    return [child for child in children if b"PythonWorker" in (child / "cmdline").read_bytes()]


def has_ended(process: Path) -> bool:
    try:
        return "State:\tZ" in (process / "status").read_text()
    except OSError:
        return True


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_job_ends_with_its_caller(ending: int, tmp_path: Path) -> None:
    with subprocess.Popen(
        [sys.executable, "-c", LONG_JOB],
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as python:
        try:
            shown = b""
            while b"Reconstructing" not in shown:
                more = python.stdout.read1()
                assert more, shown
                shown += more
            (worker,) = workers(python.pid)
            python.send_signal(ending)
            wait_until(lambda: has_ended(worker))
            assert not list(tmp_path.glob("result/_run-*"))
            if ending == signal.SIGINT:
                said, _ = python.communicate(b"\n", timeout=60)
                assert b"interrupted" in said
                assert b"result: 1 ok" in said
        finally:
            python.kill()


def test_one_worker_serves_all_calls_and_has_no_port() -> None:
    frames = diffraction(field(8, 8))
    punctum.solve(frames)
    (worker,) = workers(os.getpid())
    punctum.solve(frames.astype("f4"), estimator="ml")

    assert workers(os.getpid()) == [worker]
    files = {os.readlink(link) for link in (worker / "fd").iterdir()}
    tables = [worker / "net" / name for name in ("tcp", "tcp6", "udp", "udp6")]
    rows = [row for table in tables if table.exists() for row in table.read_text().splitlines()[1:]]
    assert not files & {f"socket:[{row.split()[9]}]" for row in rows}


def test_a_worker_that_died_is_replaced() -> None:
    frames = diffraction(field(8, 8))
    punctum.solve(frames)
    (worker,) = workers(os.getpid())
    os.kill(int(worker.name), signal.SIGKILL)
    os.waitid(os.P_PID, int(worker.name), os.WEXITED | os.WNOWAIT)
    assert punctum.solve(frames).status == "ok"


def test_frames_beyond_the_heap_name_the_remedy(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PUNCTUM_MEMORY", "512m")
    with pytest.raises(punctum.PunctumError, match="Raise PUNCTUM_MEMORY"):
        punctum.solve(np.zeros((4, 6000, 6000), "f4"))
    assert punctum.solve(diffraction(field(8, 8))).status == "ok"


@pytest.mark.parametrize(
    ("version", "message"),
    [
        (None, "Java was not found"),
        ("1.8.0_392-b08", "is Java 1.8.0_392"),
        ("11.0.2", "is Java 11"),
    ],
)
def test_a_missing_or_old_java(
    version: str | None, message: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    if version:
        (tmp_path / "java").write_text(f"#!/bin/sh\necho 'full version \"{version}\"' >&2")
        (tmp_path / "java").chmod(0o755)
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(punctum.PunctumError, match=f"{message}.* Install Java 17"):
        punctum.solve(np.ones((4, 8)))
