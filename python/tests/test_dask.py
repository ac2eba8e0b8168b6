"""On a cluster of two worker processes, against the output of `rcg parse`."""

import json
import os
import signal

import dask.bag
import pytest
from distributed import Client, LocalCluster

import rangeguide
from rangeguide.dask import parse_bag, parse_files, write_files

LINES = [
    "John saw the man with the telescope",
    "the dogs sleeps",
    "",
    "Who does Mary think John saw?",
    "the dgo sleeps",
]


@pytest.fixture(scope="module")
def client():
    settings = {"distributed.scheduler.allowed-failures": 0}
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with dask.config.set(settings), LocalCluster(n_workers=2, **local) as it, Client(it) as client:
        yield client


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_text("\r\n".join(LINES * 100), encoding="utf-16")
    return path


class Witness:
    """A predicate that notes each process which unpickles its grammar."""

    def __init__(self, log):
        self.log = log

    def __setstate__(self, state):
        self.log = state["log"]
        with self.log.open("a") as log:
            print(os.getpid(), file=log)

    def __call__(self, words):
        return True


def die(words):
    os._exit(1)


def timeless(objects):
    objects = [json.loads(it) if isinstance(it, str) else it for it in objects]
    return [{name: value for name, value in it.items() if name != "seconds"} for it in objects]


@pytest.mark.parametrize("format", ["penn", "conllu"])
def test_the_written_file_is_the_output_of_the_command(client, corpus, rcg, capsys, format):
    output, expected = corpus.with_name("out"), rcg("parse", "english", corpus, "--format", format)
    assert not write_files("english", [corpus, corpus], output, format=format, chunk_size=64)
    assert output.read_text(encoding="utf-8") == expected.stdout * 2
    assert capsys.readouterr().err == expected.stderr * 2


def test_the_output_is_the_same_when_a_worker_is_killed(client, corpus, rcg):
    expected = rcg("parse", "english", corpus, "--format=json", "--count", "--trees=2")
    results = parse_files(
        "english", str(corpus.parent / "*.txt"), count=True, trees=2, chunk_size=4
    )
    found = [next(results) for _ in range(20)]
    before = client.run(os.getpid)
    os.kill(min(before.values()), signal.SIGKILL)
    assert timeless([*found, *results]) == timeless(expected.stdout.splitlines())
    assert client.run(os.getpid, on_error="ignore") != before


def test_a_bag_keeps_its_order_and_a_bad_item_fails_alone(client, english, rcg):
    lines = [line for line in LINES if line] * 5
    expected = rcg("parse", "english", "--format=json", *(f"-s={line}" for line in lines))
    items = [*lines, 7, object, ["Mary", "sleeps"], {"words": ["sleep"]}]
    found = parse_bag(english, dask.bag.from_sequence(items, npartitions=5)).compute()
    assert timeless(found[:-4]) == timeless(expected.stdout.splitlines())
    assert [it["status"] for it in found[-4:]] == ["error", "error", "accepted", "rejected"]


def test_each_worker_gets_the_tables_once(client, corpus, tmp_path):
    client.wait_for_workers(2)
    grammar = rangeguide.compile(
        "S(X) --> &Any(X) .", predicates={"Any": Witness(tmp_path / "log")}
    )
    assert len(list(parse_files(grammar, corpus, chunk_size=2))) == 400
    unpicklers = (tmp_path / "log").read_text().split()
    assert sorted(map(int, unpicklers)) == sorted(client.run(os.getpid).values())


def test_a_line_that_kills_workers_fails_alone(client, tmp_path):
    grammar = rangeguide.compile("S(a) --> .  S(die X) --> &Die(X) .", predicates={"Die": die})
    (tmp_path / "lines").write_text("die\na\n")
    found = list(parse_files(grammar, tmp_path / "lines"))
    assert [it["status"] for it in found] == ["error", "accepted"]
    assert "died" in found[0]["message"]


def test_a_wrong_call_fails_at_once_and_writes_nothing(client, english, corpus):
    output = corpus.with_name("out")
    with pytest.raises(rangeguide.UsageError, match="--cuont"):
        write_files(english, corpus, output, cuont=True)
    with pytest.raises(rangeguide.UsageError, match="--start"):
        write_files(english, corpus, output, start="NP")
    with pytest.raises(FileNotFoundError):
        write_files(english, [corpus, "missing.txt"], output)
    with pytest.raises(rangeguide.UsageError, match="is an input"):
        write_files(english, corpus, corpus)
    with pytest.raises(rangeguide.InputError):
        write_files(english, [corpus, corpus.parent], output)
    assert list(corpus.parent.iterdir()) == [corpus]


def test_a_treebank_is_parsed_as_by_the_command(client, rcg, tmp_path):
    grammar, gold, output = (tmp_path / name for name in ["tables.rcgt", "gold", "out"])
    rangeguide.extract("sample").save(grammar)
    gold.write_text("".join(it.write("export") for it in rangeguide.read_treebank("sample-test")))
    write_files(grammar, gold, output, format="export", chunk_size=3)
    assert output.read_text() == rcg("parse", grammar, gold, "--format=export").stdout != ""
