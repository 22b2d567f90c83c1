"""Turns intensity-only detector frames back into complex images.

Keyword arguments are the options of the `punctum` command, with `_` for `-`:

    signal = punctum.solve(frames, optics="reference", phase_steps=[0, 90, 180, 270])
    result = punctum.reconstruct("scan.h5", "result", dark="dark.tif", centered=True)
    result = punctum.open("result")

All the mathematics runs in Java. `punctum.spark` has the entries for PySpark.
"""

from punctum import spark
from punctum._commands import measure, reconstruct, run, simulate, solve
from punctum._errors import PunctumError, QualityWarning, UsageError
from punctum._measurement import Maps, Measurement
from punctum._result import Result, open
from punctum._signal import Signal

__all__ = [
    "Maps",
    "Measurement",
    "PunctumError",
    "QualityWarning",
    "Result",
    "Signal",
    "UsageError",
    "measure",
    "open",
    "reconstruct",
    "run",
    "simulate",
    "solve",
    "spark",
]
