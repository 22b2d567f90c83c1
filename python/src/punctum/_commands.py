"""The calls that need Java."""

import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from tqdm import tqdm

from punctum._errors import PunctumError, QualityWarning, UsageError
from punctum._measurement import Measurement
from punctum._options import arguments, lost_as_nan
from punctum._result import Result
from punctum._signal import Signal
from punctum._store import Location, at_home
from punctum._worker import WORKER, Reply

INCOMPLETE = 3
MOST_VALUES = 2**31 - 9  # Of one Java array.


def solve(frames: ArrayLike, **options: Any) -> Signal:
    """Reconstructs one signal from frames of the shape (masks, height, width) or (masks, length).

    The options are those of `punctum reconstruct` that describe the setup and the estimator, and
    `shape`. NaN and masked values are lost. Doubles are solved in doubles, and all else in floats.
    A rejected signal raises `PunctumError`, and a degraded one gives a `QualityWarning`.
    """
    stack = _stack(frames)
    if stack.ndim == 3 and options.get("shape") is not None:
        raise UsageError("shape is for frames of one dimension. These have their own shape.")
    with arguments({**options, "shape": stack.shape[1:]} if stack.ndim == 3 else options) as words:
        reply = WORKER.call(words, stack)
    signal = Signal(None, reply.quality, reply.pixels)
    if signal.status != "ok":
        warnings.warn(f"The signal is degraded: {signal.reason}", QualityWarning, stacklevel=2)
    return signal


def reconstruct(
    input: Location | Sequence[Location] | NDArray[Any],
    output: Location,
    *,
    quiet: bool = False,
    **options: Any,
) -> Result:
    """Reconstructs a table, detector files or a stack of frames into the folder `output`.

    Prints the run's summary and shows its progress, unless `quiet`. Rejected signals and skipped
    files give a `QualityWarning`.
    """
    _job("reconstruct", {"input": input, "output": output, **options}, quiet)
    result = Result(output)
    # This fixes the commit, before another run can replace it. The call has still succeeded if
    # nothing can be read: after a dry run, or on storage that only Java can reach.
    with suppress(PunctumError):
        _ = result.record
    return result


def measure(
    result: Location, output: Location, *, quiet: bool = False, **options: Any
) -> Measurement:
    """Turns a result into maps in physical units and their figures, in the folder `output`."""
    _job("measure", {"result": result, "output": output, **options}, quiet)
    return Measurement(output)


def simulate(output: Location, *, quiet: bool = False, **options: Any) -> Location:
    """Writes the frames that an instrument would record, and returns `output`."""
    _job("simulate", {"output": output, **options}, quiet)
    return output


def run(command: str, /, *operands: Location, **options: Any) -> str:
    """Runs any command, such as "export" or "advise", and returns what it prints."""
    reply = _call(
        command, options, [at_home(os.fspath(operand)) for operand in operands], quiet=False
    )
    _warn_if_incomplete(reply, stacklevel=3)
    return "\n".join(reply.output)


def _job(command: str, options: Mapping[str, Any], quiet: bool) -> None:
    reply = _call(command, options, [], quiet)
    if not quiet:
        print(*reply.output, sep="\n")
    _warn_if_incomplete(reply, stacklevel=4)


def _call(command: str, options: Mapping[str, Any], operands: list[str], quiet: bool) -> Reply:
    bar = _ProgressBar(quiet)
    try:
        with arguments(options) as words:
            last = ["--", *operands] if operands else []
            return WORKER.call([command, *words, *last], progress=bar.show)
    finally:
        bar.show()


def _warn_if_incomplete(reply: Reply, stacklevel: int) -> None:
    if reply.exit_code == INCOMPLETE:
        summary = "\n".join(["Some signals or files were left out.", *reply.output])
        warnings.warn(summary, QualityWarning, stacklevel=stacklevel)


def _stack(frames: Any) -> NDArray[Any]:
    if isinstance(frames, list | tuple):
        frames = [lost_as_nan(frame) for frame in frames]
    try:
        stack = np.asarray(lost_as_nan(frames))
    except ValueError:
        raise UsageError("The frames differ in shape. Give one of each mask, all alike.") from None
    if stack.dtype.kind not in "uif":
        raise UsageError(
            f"The frames must be intensities in an array of real numbers, not of {stack.dtype}. "
            "For files, use punctum.reconstruct."
        )
    if stack.ndim not in (2, 3) or stack.size == 0:
        raise UsageError(
            f"The frames have the shape {stack.shape}. Give (masks, height, width), or "
            "(masks, length) for a line. For several signals, use punctum.reconstruct."
        )
    if stack[0].size > MOST_VALUES:
        raise UsageError("solve takes frames of under 2^31 values. Use punctum.reconstruct.")
    double = stack.dtype.kind == "f" and stack.itemsize >= 8
    return np.ascontiguousarray(stack, "<f8" if double else "<f4")


class _ProgressBar:
    """Draws in a terminal and in Jupyter, and stays out of log files."""

    def __init__(self, quiet: bool) -> None:
        jupyter = "ipykernel" in sys.modules
        self._stream = sys.stdout if jupyter else sys.stderr  # Jupyter shows stderr in red.
        self._hidden = quiet or not (jupyter or (sys.stderr and sys.stderr.isatty()))
        self._label: str | None = None
        self._bar: Any = None

    def show(self, label: str | None = None, done: int = 0, total: int = 0) -> None:
        """Without a label, removes the bar."""
        if self._bar is not None and label != self._label:
            self._bar.close()
            self._bar = None
        self._label = label
        if label is not None and not self._hidden:
            if self._bar is None:
                self._bar = tqdm(
                    desc=label, total=total, unit="task", leave=False, file=self._stream
                )
            self._bar.update(done - self._bar.n)
