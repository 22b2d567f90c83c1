"""The Java process that serves all calls. PythonWorker.java describes the protocol."""

import atexit
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from io import BufferedReader
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from punctum import _java
from punctum._errors import PunctumError, UsageError

# Java is slow to give memory back, so a worker that has taken more than this is not kept.
MOST_IDLE_BYTES = 4 << 30
FAILED, WRONG_USAGE = 1, 2


@dataclass
class Reply:
    exit_code: int = 0
    output: list[str] = field(default_factory=list)
    failure: list[str] = field(default_factory=list)
    quality: dict[str, Any] = field(default_factory=dict)
    pixels: dict[str, NDArray[Any]] = field(default_factory=dict)


class Worker:
    """Starts Java when it is first needed. Calls from several threads take turns."""

    _process: "subprocess.Popen[bytes] | None"
    _state: object

    def __init__(self) -> None:
        self._forget()
        atexit.register(self._stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget)

    def call(
        self,
        arguments: Sequence[str],
        frames: NDArray[Any] | None = None,
        progress: Callable[..., None] = lambda *state: None,
    ) -> Reply:
        """Runs a command, or solves contiguous frames of floats. Raises what Java reports."""
        with self._lock:
            try:
                process = self._running(verbose="--verbose" in arguments)
                _send(process, arguments, frames)
                reply, heap = _receive(process, frames, progress)
            except (BrokenPipeError, EOFError):
                raise PunctumError(
                    f"Java ended unexpectedly, with exit code {self._stop()}. "
                    "If the machine ran out of memory, lower PUNCTUM_MEMORY."
                ) from None
            except BaseException:
                self._stop()  # Such as Ctrl-C: the job must not go on unseen.
                raise
            if heap > MOST_IDLE_BYTES:
                self._stop()
        if reply.exit_code in (FAILED, WRONG_USAGE):
            error = UsageError if reply.exit_code == WRONG_USAGE else PunctumError
            raise error("\n".join(reply.failure or reply.output).removeprefix("punctum: "))
        return reply

    def _running(self, verbose: bool) -> "subprocess.Popen[bytes]":
        # Java can change neither its working folder nor its settings once it runs.
        settings = {name: os.environ[name] for name in os.environ if _java.SETTINGS.fullmatch(name)}
        state = (os.getcwd(), os.stat(".").st_ino, settings, verbose)
        if self._process is None or self._process.poll() is not None or state != self._state:
            self._stop()
            self._state = state
            self._process = subprocess.Popen(
                _java.command("PythonWorker") + (["--verbose"] if verbose else []),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=_java.environment(),
                start_new_session=True,  # Ctrl-C reaches only Python, which decides.
            )
            _widen_pipes(self._process)
        return self._process

    def _stop(self) -> int | None:
        process, self._process = self._process, None
        if process is None:
            return None
        process.terminate()
        try:
            process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            pass
        finally:
            process.kill()
            with suppress(BrokenPipeError), process:
                pass  # Closes the pipes.
        return process.wait()

    def _forget(self) -> None:
        """A forked child starts a worker of its own."""
        self._lock = threading.Lock()
        self._process = None
        self._state = None


def _widen_pipes(process: "subprocess.Popen[bytes]") -> None:
    """With Linux's 64 KiB, the two processes would wait for each other a hundred times a call."""
    if sys.platform == "linux":
        import fcntl

        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)


def _send(
    process: "subprocess.Popen[bytes]", arguments: Sequence[str], frames: NDArray[Any] | None
) -> None:
    assert process.stdin is not None
    call: dict[str, Any] = {"arguments": arguments}
    if frames is not None:
        precision = "DOUBLE" if frames.itemsize == 8 else "FLOAT"
        call["frames"] = {"count": len(frames), "length": frames[0].size, "precision": precision}
    header = json.dumps(call).encode()
    process.stdin.write(len(header).to_bytes(4, "big") + header)
    if frames is not None:
        process.stdin.write(frames.data)
    process.stdin.flush()


def _receive(
    process: "subprocess.Popen[bytes]", frames: NDArray[Any] | None, progress: Callable[..., None]
) -> tuple[Reply, int]:
    replies = cast(BufferedReader, process.stdout)
    reply = Reply()
    for line in replies:
        if not line.startswith(b'{"'):
            print(line.decode(errors="replace"), end="", file=sys.stderr)  # From the JVM itself.
            continue
        match json.loads(line):
            case {"out": text}:
                reply.output.append(text)
            case {"err": text} if reply.failure or text.startswith("punctum: "):
                reply.failure.append(text)
            case {"err": text}:
                print(text, file=sys.stderr)
            case {"progress": state}:
                progress(*state)
            case {"signal": signal} if frames is not None:
                reply.quality = signal["quality"]
                for name in signal["columns"]:
                    values = reply.pixels[name] = np.empty(signal["shape"], frames.dtype)
                    if replies.readinto(values.data) < values.nbytes:
                        raise EOFError
            case {"exit": [exit_code, heap]}:
                reply.exit_code = exit_code
                return reply, heap
    raise EOFError


WORKER = Worker()
