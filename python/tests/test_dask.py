"""`isotrace.dask`, on clusters that listen on loopback only."""

import gzip
import os
import pathlib
import random
import signal
import subprocess
import sys

import dask
import distributed
import networkx as nx
import pytest

import isotrace
from isotrace.dask import dedup

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}


@pytest.fixture(scope="module")
def client():
    with (
        # Otherwise a killed worker that restarts slowly is given up.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        distributed.Client(n_workers=2, threads_per_worker=1, set_as_default=False, **LOOPBACK) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def lines():
    """Graphs in graph6 and sparse6 around the sizes at which keys change their kind, most of them several times."""
    generator, lines = random.Random(1), []
    for _ in range(1500):
        graph = nx.gnm_random_graph(generator.choice([1, 6, 16, 17, 62, 64, 70]), generator.randrange(7), generator)
        write = generator.choice([nx.to_graph6_bytes, nx.to_sparse6_bytes])
        lines.append(write(graph, header=False).decode())
    return lines


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def written(folder):
    return sorted(line for text in contents(folder).values() for line in text.splitlines(keepends=True))


@pytest.mark.parametrize(("block_bytes", "partitions"), [(None, None), (3001, 5)])
def test_the_first_graph_of_each_class_is_written(client, tmp_path, lines, block_bytes, partitions):
    (tmp_path / "a.g6").write_text(">>graph6<<" + "# a comment\n\n".join(lines[:900]))
    (tmp_path / "b.g6").write_text("".join(lines[900:]).rstrip(), newline="\r\n")
    (tmp_path / "c.g6").touch()
    count = dedup(tmp_path / "*.g6", tmp_path / "out", client=client, block_bytes=block_bytes, partitions=partitions)
    firsts = list({isotrace.certificate(line): line for line in reversed(lines)}.values())
    assert count == len(firsts)
    assert sorted(map(hash, map(isotrace.Graph.of, written(tmp_path / "out")))) == sorted(
        map(hash, map(isotrace.Graph.of, firsts))
    )
    for name, text in contents(tmp_path / "out").items():
        assert {line.startswith(":") for line in text.splitlines()} == {name.endswith(".s6")}


DIMACS = "p edge 2 1\ne 1 2\nc directed\n\np edge 2 1\ne 1 2\np edge 2 1\nn 1 5\ne 1 2\np edge 2 1\ne 2 1\np edge 1 0\n"


@pytest.mark.parametrize(
    ("text", "flags"), [(DIMACS, []), ("Bg\nB?\nBw\nBo\nCF\nC~\nC?\n", ["--to=s6", "--incremental"])]
)
def test_a_cut_may_fall_on_any_byte(client, command_line, tmp_path, text, flags):
    path = tmp_path / "graphs"
    path.write_text(text)
    if flags:
        path.write_text(command_line("convert", *flags, path))
        assert ";" in path.read_text()
    expected = sorted(set(command_line("hash", path).split()))
    for block_bytes in (1, 7):
        out = tmp_path / f"out{block_bytes}"
        assert dedup(path, out, client=client, block_bytes=block_bytes, partitions=1) == len(expected)
        assert sorted(command_line("hash", *out.iterdir()).split()) == expected


def test_files_that_cannot_be_cut(client, tmp_path):
    (tmp_path / "wide.g6").write_text("Bg\nBw\n" * 9, encoding="utf-16")
    (tmp_path / "packed.g6.gz").write_bytes(gzip.compress(b"Bo\nB?\n" * 9))
    (tmp_path / "path.csv").write_text("source,target\na,b\nb,c\n")
    (tmp_path / "star.csv").write_text("source,target\na,b\na,c\na,d\n")
    paths = [tmp_path / name for name in ("wide.g6", "packed.g6.gz", "path.csv", "star.csv")]
    assert dedup(paths, tmp_path / "out", client=client, block_bytes=8, partitions=1) == 4
    assert contents(tmp_path / "out") == {"part-00000.g6": "Bg\nBw\nB?\n", "part-00003-star.csv": paths[3].read_text()}


@pytest.mark.parametrize("name", ["digraph6", "dimacs", "dreadnaut", "matrix-market", "matrix", "graphml", "edge-list"])
def test_the_output_reads_back_in_each_format(client, command_line, tmp_path, name):
    for number, line in enumerate(["Bg", "Bo", "Bw", "C~"]):
        (tmp_path / "line").write_text(line)
        (tmp_path / f"{number}.in").write_text(command_line("convert", "--to", name, tmp_path / "line"))
    assert dedup(tmp_path / "*.in", tmp_path / "out", client=client, partitions=1) == 3
    expected = set(command_line("hash", *tmp_path.glob("*.in")).split())
    assert sorted(command_line("hash", *(tmp_path / "out").iterdir()).split()) == sorted(expected)


def test_a_bad_line_is_named_and_nothing_is_written(client, tmp_path, lines):
    (tmp_path / "bad.g6").write_text("".join([*lines[:1233], "Bgg\n", *lines[1233:]]))
    with pytest.raises(ValueError, match=r"bad\.g6: line 1234: "):
        dedup(tmp_path / "bad.g6", tmp_path / "out", client=client, block_bytes=20_000)
    assert contents(tmp_path / "out") == {}


def test_the_readers_warnings_arrive(client, tmp_path):
    (tmp_path / "g.dimacs").write_text("p edge 2 2\ne 1 2\n")
    with pytest.warns(UserWarning, match=r"g\.dimacs: line 1: the p line declares 2 edges"):
        assert dedup(tmp_path / "g.dimacs", tmp_path / "out", client=client) == 1


def test_missing_input_and_earlier_output_are_refused(client, tmp_path):
    with pytest.raises(FileNotFoundError):
        dedup(tmp_path / "*.g6", tmp_path, client=client)
    (tmp_path / "part-00000.g6").write_text("Bg\n")
    with pytest.raises(FileExistsError):
        dedup(tmp_path / "*.g6", tmp_path, client=client)


def test_a_worker_with_another_release_is_refused(client, tmp_path):
    def claim(version):
        import isotrace

        isotrace.__version__ = version

    (tmp_path / "g.g6").write_text("Bg\n")
    worker = next(iter(client.nthreads()))
    client.run(claim, "0.0.1", workers=[worker])
    try:
        with pytest.raises(RuntimeError, match=rf"{worker} has another release of isotrace: 0\.0\.1"):
            dedup(tmp_path / "g.g6", tmp_path / "out", client=client)
    finally:
        client.run(claim, isotrace.__version__)


def test_a_killed_worker_changes_nothing(client, tmp_path, lines):
    (tmp_path / "g.g6").write_text("".join(lines) * 4)
    sizes = {"block_bytes": 10_000, "partitions": 40, "client": client}
    count = dedup(tmp_path / "g.g6", tmp_path / "calm", **sizes)
    killed = []

    def kill_a_worker(stage, done, total):
        assert not list((tmp_path / "rough").glob("part-*"))
        if done and stage not in killed:
            killed.append(stage)
            os.kill(victims.pop(), signal.SIGKILL)

    victims = list(client.run(os.getpid).values())
    assert dedup(tmp_path / "g.g6", tmp_path / "rough", progress=kill_a_worker, **sizes) == count
    assert killed == ["canonize", "merge"]
    assert contents(tmp_path / "rough") == contents(tmp_path / "calm")


def test_the_current_client_is_used_or_else_a_new_cluster(client, tmp_path):
    (tmp_path / "g.g6").write_text("Bg\nBo\n")
    with client.as_current(), distributed.get_task_stream(client) as stream:
        assert dedup(tmp_path / "g.g6", tmp_path / "current") == 1
    assert len(stream.data) == 2
    assert dedup(tmp_path / "g.g6", tmp_path / "own") == 1


def test_the_command(tmp_path):
    (tmp_path / "g.g6").write_text("Bg\nBo\nBw\n")
    command = [sys.executable, "-m", "isotrace.dask", "--progress", "g.g6", "out"]
    first, again = (subprocess.run(command, cwd=tmp_path, capture_output=True, text=True) for _ in range(2))
    assert (first.returncode, first.stdout) == (0, "2\n") and "#] 1/1" in first.stderr
    assert written(tmp_path / "out") == ["Bg\n", "Bw\n"]
    assert again.returncode == 2 and "part-*" in again.stderr and "Traceback" not in again.stderr


@pytest.mark.parametrize("pattern", ["~/in/**/*.g6", "~/in/**"])
def test_the_home_folder_and_any_depth(client, tmp_path, monkeypatch, pattern):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "in/a/b").mkdir(parents=True)
    for name, line in {"0.g6": "A_\n", "a/1.g6": "Bw\n", "a/b/2.g6": "C~\n"}.items():
        (tmp_path / "in" / name).write_text(line)
    assert dedup(pattern, "~/out", client=client) == len(written(tmp_path / "out")) == 3


@pytest.mark.parametrize("url", ["s3://bucket/graphs", pathlib.Path("gs://bucket/graphs"), "zip::file:///graphs"])
def test_a_url_is_refused(client, tmp_path, monkeypatch, url):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.g6").write_text("Bg\n")
    for arguments in [("a.g6", url), (url, "out")]:
        with pytest.raises(ValueError, match="URL"):
            dedup(*arguments, client=client)
    assert os.listdir() == ["a.g6"]
