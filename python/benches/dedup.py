"""Times `isotrace.dask.dedup` with one and two workers, beside `isotrace dedup` and nauty's `shortg`, on Linux.

    python dedup.py PROGRAM FILE

PROGRAM is the command line's release build, and FILE is in graph6.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import distributed

import isotrace.dask

Figures = tuple[int, float, float, int]


def usage() -> tuple[float, int]:
    """The CPU seconds and peak kibibytes of this process."""
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM"))
    return time.process_time(), int(peak.split()[1])


def on_dask(path: str, workers: int) -> Figures:
    """Starting the cluster is not timed. The CPU seconds include the scheduler, and the memory is a worker's."""
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        tempfile.TemporaryDirectory() as out,
        distributed.Client(n_workers=workers, threads_per_worker=1, **loopback) as client,
    ):
        before, start = [usage(), *client.run(usage).values()], time.perf_counter()
        count = isotrace.dask.dedup(path, out)
        seconds, after = time.perf_counter() - start, [usage(), *client.run(usage).values()]
    cpu = sum(end[0] - begin[0] for begin, end in zip(before, after, strict=True))
    return count, seconds, cpu, max(peak for _, peak in after[1:])


def as_process(command: list[str], path: str) -> Figures:
    with open(path, "rb") as source, tempfile.TemporaryFile() as out:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=out)
        _, status, used = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        out.seek(0)
        return sum(1 for _ in out), seconds, used.ru_utime + used.ru_stime, used.ru_maxrss


def report(name: str, figures: Figures) -> None:
    count, seconds, cpu, peak = figures
    print(f"{name:28}{count:12}{seconds:10.1f}{cpu:10.1f}{peak / 1024:10.0f}", flush=True)


if __name__ == "__main__":
    program, file = sys.argv[1:]
    print(f"{'':28}{'classes':>12}{'seconds':>10}{'CPU s':>10}{'peak MiB':>10}")
    for count in (1, 2):
        report(f"Dask, workers: {count}", on_dask(file, count))
    for count in (1, 2):
        report(f"isotrace dedup, threads: {count}", as_process([program, "dedup", f"--threads={count}"], file))
    report("shortg", as_process([shutil.which("shortg") or "nauty-shortg", "-q"], file))
