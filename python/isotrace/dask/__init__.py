"""One graph of each isomorphism class, from files too large for one machine. It needs the extra `dask`."""

import contextlib
import glob
import os
import re
import shutil
import time
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

try:
    import distributed
except ImportError as error:
    raise ImportError('isotrace.dask needs Dask: pip install "isotrace[dask]"') from error
from dask.system import CPU_COUNT

import isotrace

from ._tasks import Block, Job, canonize, merge, split

__all__ = ["dedup"]

PathLike = str | os.PathLike[str]
Progress = Callable[[str, int, int], None]


def dedup(
    paths: PathLike | Iterable[PathLike],
    out_folder: PathLike,
    *,
    client: distributed.Client | None = None,
    block_bytes: int | None = None,
    partitions: int | None = None,
    progress: Progress | None = None,
) -> int:
    """Writes the first graph of each class into files named `part-*` in a folder, and returns the number of classes.

    The files appear when all are complete, each graph in the format that it came in. All workers must see the input
    and the folder under the same paths.

    paths
        Files, or patterns such as "graphs/*.g6", in which `**` stands for any depth of folders. `~` is expanded, here
        and in `out_folder`. A URL is refused.
    client
        By default the current one, or else that of a cluster on loopback which lives for this call.
    block_bytes
        The input that one task canonizes.
    partitions
        The number of parts, each of which must fit a worker's memory. By default, one for each `block_bytes` of input.
    progress
        Is called with the name of a stage, the tasks done and all its tasks.

    >>> import pathlib, tempfile, isotrace.dask
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "paths.g6").write_text("Bg\\nBo\\nBw\\n")
    ...     isotrace.dask.dedup(f"{folder}/*.g6", f"{folder}/classes")
    2
    """
    if any(number is not None and number < 1 for number in (block_bytes, partitions)):
        raise ValueError("block_bytes and partitions must be at least 1")
    files, folder = _files(paths), Path(_local(out_folder)).absolute()
    if any(folder.glob("part-*")):
        raise FileExistsError(f"{folder} has files named part-* already, which would mix with the new ones")
    with _connected(client) as client, _scratch(folder) as scratch:
        _check_releases(client)
        total = sum(file.stat().st_size for file in files)
        block_bytes = block_bytes or _block_bytes(total, sum(client.nthreads().values()))
        blocks = split(files, block_bytes)
        job = Job(isotrace.__version__, scratch, len(blocks), partitions or max(1, -(-total // block_bytes)))

        _run(client, canonize, job, blocks, progress)
        for warning in job.warnings():
            warnings.warn(warning, stacklevel=2)
        _run(client, merge, job, range(job.partitions), progress)

        parts = job.parts()
        outputs = [(scratch / file, name) for part in parts for name, file in part.files.items()]
        for number in (number for part in parts for number in part.whole_inputs):
            copy = Path(shutil.copyfile(files[number], scratch / f"copy-{number}"))
            outputs.append((copy, f"part-{number:05}-{files[number].name}"))
        for path, name in outputs:
            path.replace(folder / name)
    return sum(part.class_count for part in parts)


def _local(path: PathLike) -> str:
    # `Path` keeps one slash of the two after a scheme. A single letter is a drive.
    if re.match(r"[A-Za-z][\w+.:-]+:[/\\]", name := os.fspath(path)):
        raise ValueError(f"{name}: URLs are not served; mount the storage under one path on all workers")
    return os.path.expanduser(name)


def _files(paths: PathLike | Iterable[PathLike]) -> list[Path]:
    files = []
    for path in map(_local, [paths] if isinstance(paths, str | os.PathLike) else paths):
        matches = [path] if os.path.exists(path) else sorted(set(glob.glob(path, recursive=True)))
        if os.path.basename(path) == "**":
            # This matches every folder too, and then the files in it.
            matches = [match for match in matches if not os.path.isdir(match)]
        if not matches:
            raise FileNotFoundError(f"{path}: no such file")
        for match in matches:
            if not os.path.isfile(match):
                raise ValueError(f"{match}: not a regular file")
            files.append(Path(match).absolute())
    return files


def _block_bytes(total: int, threads: int) -> int:
    """Several tasks for each thread, of at most 16 MiB unless there would be over 4096: each part reads each block."""
    return max(1 << 20, min(total // (8 * max(threads, 1)), 16 << 20), -(-total // 4096))


@contextlib.contextmanager
def _connected(client: distributed.Client | None) -> Iterator[distributed.Client]:
    with contextlib.suppress(ValueError):
        client = client or distributed.get_client()
    if client is not None:
        yield client
        return
    with local_client() as client:
        yield client


@contextlib.contextmanager
def local_client(threads: int | None = None) -> Iterator[distributed.Client]:
    """The tasks run without the interpreter lock, so threads do, and the caller's script is not imported again."""
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=threads or CPU_COUNT,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextlib.contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    scratch = folder / f".isotrace-{uuid.uuid4().hex}"
    scratch.mkdir(parents=True)
    try:
        yield scratch
    finally:
        # Tasks that still run stop when their files are gone, but may add one first.
        for _ in range(50):
            shutil.rmtree(scratch, ignore_errors=True)
            if not scratch.exists():
                break
            time.sleep(0.1)


def _check_releases(client: distributed.Client) -> None:
    # A local function travels by value, so it also runs where isotrace is missing.
    def release() -> str:
        try:
            import isotrace
        except ImportError:
            return "none"
        return isotrace.__version__

    for worker, theirs in client.run(release).items():
        if theirs != isotrace.__version__:
            raise RuntimeError(
                f"the worker {worker} has another release of isotrace: {theirs}, not version {isotrace.__version__}"
            )


def _run(
    client: distributed.Client,
    task: Callable[[Job, Any], None],
    job: Job,
    items: Iterable[Block | int],
    progress: Progress | None,
) -> None:
    """Waits until each task has finished once. No result is fetched: Dask can hang if its worker dies meanwhile."""
    pending = [client.submit(task, job, item, pure=False) for item in items]
    total, shown = len(pending), None
    try:
        while True:
            if progress and shown != len(pending):
                shown = len(pending)
                progress(task.__name__, total - shown, total)
            if not pending:
                return
            time.sleep(0.02)
            for future in pending:
                if future.status in ("error", "cancelled"):
                    future.result()
            pending = [future for future in pending if future.status != "finished"]
    except BaseException:
        client.cancel(pending)
        raise
