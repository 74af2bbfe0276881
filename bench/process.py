"""Times commands, under a time and a memory cap."""

import dataclasses
import math
import os
import select
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from typing import IO


@dataclasses.dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: int
    # Whether the seconds are processor time over all threads, and not elapsed time.
    cpu_time: bool = False


@dataclasses.dataclass(frozen=True)
class Outcome:
    output: str
    errors: str
    seconds: float
    megabytes: float


def text_of(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def run(command: list[str], limits: Limits) -> Outcome:
    """The output is empty if the command went past a limit."""
    # Threads reserve far more address space than they use.
    address_space = 4 * limits.megabytes << 20
    caps = [f"--as={address_space}"]
    patience = limits.seconds
    if limits.cpu_time:
        caps.append(f"--cpu={math.ceil(limits.seconds)}")
        # A solver that had to wait for a core still gets its share.
        patience *= 2
    with (tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors,
          tempfile.NamedTemporaryFile("r") as peak):
        began = time.perf_counter()
        # A direct child would inherit this script's own peak memory.
        process = subprocess.Popen(
            ["time", "--quiet", "--format=%M", f"--output={peak.name}",
             "prlimit", *caps, *command],
            stdin=subprocess.DEVNULL, stdout=output, stderr=errors,
            start_new_session=True)
        handle = os.pidfd_open(process.pid)
        try:
            ended = bool(select.select([handle], [], [], patience)[0])
            seconds = time.perf_counter() - began
        finally:
            os.close(handle)
            os.killpg(process.pid, signal.SIGKILL)
            _, process.returncode, usage = os.wait4(process.pid, 0)
        if limits.cpu_time and ended:
            seconds = usage.ru_utime + usage.ru_stime
        megabytes = int(peak.read() or 0) / 1024
        fits = ended and seconds <= limits.seconds and megabytes <= limits.megabytes
        return Outcome(text_of(output) if fits else "", text_of(errors), seconds, megabytes)


def medians(jobs: list[Callable[[], object]], rounds: int) -> list[float]:
    """The jobs take turns, so that a change of load hits all alike."""
    seconds: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, own in zip(jobs, seconds):
            began = time.perf_counter()
            job()
            own.append(time.perf_counter() - began)
    return [statistics.median(own) for own in seconds]
