"""Lets the notebooks call Punctum's command line."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

LAUNCHER = os.environ.get("PUNCTUM") or Path(__file__).resolve().parent.parent / "punctum"
DATA = Path(__file__).resolve().parent / "data"


def start_in(name):
    """Moves to an emptied folder under data/, so that a notebook can be run again."""
    shutil.rmtree(DATA / name, ignore_errors=True)
    (DATA / name).mkdir(parents=True)
    os.chdir(DATA / name)


def punctum(arguments):
    """Runs one command and prints its results. Raises its message unless it exits with 0."""
    done = subprocess.run([LAUNCHER, *shlex.split(arguments)], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"punctum exited with {done.returncode}\n{done.stdout}{done.stderr}")
    print(done.stdout, end="")
