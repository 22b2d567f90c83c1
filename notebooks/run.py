"""Executes the notebooks, or those named, and fails if a cell does.

The executed copies and their data go to target/notebooks. So does the picture of each cell whose
metadata has a "picture", under that name: docs/images has copies of those.
"""

import os
import shutil
import sys
from base64 import b64decode
from pathlib import Path
from typing import Any

import nbclient
import nbformat

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "target" / "notebooks"


def execute(path: Path) -> None:
    formats: Any = nbformat  # It has no annotations.
    notebook = formats.read(path, as_version=4)
    nbclient.execute(notebook, cwd=str(WORK), timeout=600)
    formats.write(notebook, WORK / path.name)
    for cell in notebook.cells:
        if "picture" in cell.metadata:
            shown = [output.get("data", {}).get("image/png") for output in cell.outputs]
            (WORK / cell.metadata.picture).write_bytes(b64decode(next(filter(None, shown))))
    print(f"{path.name} ran.", flush=True)


if __name__ == "__main__":
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    for each in [Path(name) for name in sys.argv[1:]] or sorted(HERE.glob("*.ipynb")):
        execute(each)
