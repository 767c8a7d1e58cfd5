"""`python -m isotrace.dask`"""

import argparse
import sys

import distributed
from dask.utils import parse_bytes

from . import dedup, local_client

BAR_WIDTH = 40


def draw_bar(stage: str, done: int, total: int) -> None:
    bar = ("#" * (BAR_WIDTH * done // max(total, 1))).ljust(BAR_WIDTH)
    print(f"\r{stage:9}[{bar}] {done}/{total}", end="\n" if done == total else "", file=sys.stderr, flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m isotrace.dask",
        description="Write one graph of each isomorphism class into a folder, and print their number.",
        epilog="example: python -m isotrace.dask graphs/*.g6 classes --scheduler tcp://head:8786",
    )
    parser.add_argument("paths", nargs="+", metavar="FILE", help="files of graphs, which every worker must see")
    parser.add_argument("out_folder", metavar="FOLDER", help="where the files part-* go")
    cluster = parser.add_mutually_exclusive_group()
    cluster.add_argument("--scheduler", metavar="ADDRESS", help="a running cluster, instead of one on this machine")
    cluster.add_argument("--threads", type=int, metavar="N", help="the threads on this machine (default: all cores)")
    parser.add_argument("--block-bytes", type=parse_bytes, metavar="SIZE", help="the input of one task, such as 64MB")
    parser.add_argument("--partitions", type=int, metavar="N", help="the parts, each of which must fit in memory")
    parser.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        default=sys.stderr.isatty(),
        help="draw a bar on standard error, as is done on a terminal",
    )
    arguments = parser.parse_args()
    if arguments.threads is not None and arguments.threads < 1:
        parser.error("--threads must be at least 1")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    try:
        with (
            distributed.Client(arguments.scheduler)
            if arguments.scheduler
            else local_client(arguments.threads) as client
        ):
            count = dedup(
                arguments.paths,
                arguments.out_folder,
                client=client,
                block_bytes=arguments.block_bytes,
                partitions=arguments.partitions,
                progress=draw_bar if arguments.progress else None,
            )
    except (OSError, ValueError, RuntimeError, MemoryError, distributed.KilledWorker) as error:
        print("\n" * arguments.progress + f"isotrace.dask: {error}", file=sys.stderr)
        return 3 if isinstance(error, MemoryError) else 2
    except KeyboardInterrupt:
        return 130
    print(count)
    return 0


if __name__ == "__main__":
    sys.exit(main())
