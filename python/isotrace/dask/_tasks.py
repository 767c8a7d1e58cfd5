"""What runs on the workers. A task may run twice, so it writes under a new name, and what is complete is renamed."""

import json
import uuid
from dataclasses import asdict, dataclass
from pathlib import Path

import isotrace
from isotrace import _core


@dataclass(frozen=True)
class Part:
    class_count: int
    # For the name that a file is to get, its name in the scratch folder.
    files: dict[str, str]
    # The numbers of input files that are one graph each, and first in its class.
    whole_inputs: list[int]


@dataclass(frozen=True)
class Job:
    release: str
    scratch: Path
    block_count: int
    partitions: int

    def new_path(self) -> Path:
        """Also checks the release, for a worker may have joined since the job began."""
        if isotrace.__version__ != self.release:
            raise RuntimeError(
                f"a worker has another release of isotrace: {isotrace.__version__}, not version {self.release}"
            )
        if not self.scratch.is_dir():
            raise FileNotFoundError(f"a worker cannot see {self.scratch}; all must share the output folder")
        return self.scratch / uuid.uuid4().hex

    def spill_path(self, block: int) -> Path:
        return self.scratch / f"block-{block}"

    def leave(self, name: str, value: object) -> None:
        """Leaves a small result for the client, where it outlives the worker."""
        path = self.new_path()
        path.write_text(json.dumps(value))
        path.replace(self.scratch / name)

    def warnings(self) -> list[str]:
        return [json.loads(path.read_text()) for path in sorted(self.scratch.glob("warning-*"))]

    def parts(self) -> list[Part]:
        reports = (self.scratch / f"report-{partition}" for partition in range(self.partitions))
        return [Part(**json.loads(report.read_text())) for report in reports]


@dataclass(frozen=True)
class Block:
    number: int
    path: Path
    file_number: int
    # The format and a range of bytes, or None for the whole file.
    part: tuple[str, int, int] | None


def split(files: list[Path], block_bytes: int) -> list[Block]:
    blocks: list[Block] = []
    for file_number, path in enumerate(files):
        size = path.stat().st_size
        if size > block_bytes and (name := _core.splittable_format(path)):
            for start in range(0, size, block_bytes):
                blocks.append(Block(len(blocks), path, file_number, (name, start, start + block_bytes)))
        else:
            blocks.append(Block(len(blocks), path, file_number, None))
    return blocks


def canonize(job: Job, block: Block) -> None:
    path = job.new_path()
    if warning := _core.canonize_block(block.path, block.file_number, block.part, job.partitions, path):
        job.leave(f"warning-{block.number:09}", warning)
    path.replace(job.spill_path(block.number))


def merge(job: Job, partition: int) -> None:
    """Blocks are read in order, so the graph that stands for a class is its first, whoever ran which task."""
    stem, spills = job.new_path(), [job.spill_path(block) for block in range(job.block_count)]
    count, extensions, whole_inputs = _core.merge_partition(spills, partition, job.partitions, stem)
    files = {f"part-{partition:05}.{extension}": f"{stem.name}.{extension}" for extension in extensions}
    job.leave(f"report-{partition}", asdict(Part(count, files, whole_inputs)))
