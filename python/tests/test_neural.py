"""Trains and parses with a tiny encoder of random weights, so that nothing is downloaded."""

import json
import shutil
import string
import subprocess
import sys

import pytest
import torch
import transformers

import rangeguide
from rangeguide import neural
from rangeguide.neural import checkpoint
from rangeguide.neural.__main__ import main
from rangeguide.neural.encoder import Encoder
from rangeguide.neural.windows import windows

POSITIONS = 34
QUICK = {"epochs": 2, "hidden": 16, "progress": False}


def tiny_encoder(folder, seed=0):
    words = {word for entry in rangeguide.read_treebank("sample") for word in entry.words}
    letters = [*string.ascii_letters, *(f"##{letter}" for letter in string.ascii_lowercase)]
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *sorted(words.union(letters))]
    vocabulary = {piece: number for number, piece in enumerate(pieces)}
    transformers.BertTokenizer(vocab=vocabulary, do_lower_case=False).save_pretrained(folder)
    sizes = {"hidden_size": 64, "num_attention_heads": 2, "intermediate_size": 64}
    config = transformers.BertConfig(
        vocab_size=len(pieces), num_hidden_layers=3, max_position_embeddings=POSITIONS, **sizes
    )
    torch.manual_seed(seed)
    transformers.BertModel(config).save_pretrained(folder)
    return str(folder)


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    # Threads that wait for each other take many times as long on a busy machine.
    torch.set_num_threads(1)
    return tiny_encoder(tmp_path_factory.mktemp("encoder"))


@pytest.fixture(scope="module")
def folder(encoder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained") / "model"
    call = ["train", "sample", "-o", str(folder), "--encoder", encoder]
    assert main([*call, "--hidden", "64", "--epochs", "12", "--held-out", "sample"]) == 0
    return folder


@pytest.fixture(scope="module")
def model(folder):
    return neural.load(folder)


def test_a_model_learns_its_treebank_and_leaves_only_its_files(folder, model):
    gold = list(rangeguide.read_treebank("sample"))
    assert rangeguide.score(gold, model.parse_many(gold))["f1"] > 90
    files = sorted(path.name for path in folder.parent.rglob("*"))
    assert files == ["grammar.rcgt", "model", "model.json", "weights.safetensors"]


def test_the_command_parses_the_words_of_a_treebank_as_python_does(folder, model, tmp_path):
    output = tmp_path / "parsed.export"
    assert main(["parse", str(folder), "sample-test", "--format=export", "-o", str(output)]) == 0
    gold, parsed = (list(rangeguide.read_treebank(path)) for path in ("sample-test", output))
    assert [entry.words for entry in parsed] == [entry.words for entry in gold]
    assert list(map(str, parsed)) == [str(parse.best_entry()) for parse in model.parse_many(gold)]


def test_text_is_cut_into_words_and_a_bad_line_ends_no_batch(folder, tmp_path, capsys):
    words = next(rangeguide.read_treebank("sample")).words
    file = tmp_path / "text.txt"
    file.write_bytes(f"{' '.join(words[:-1])}{words[-1]}\n".encode() + b"\xff\nZ\xe2\x80\x8b ok\n")
    assert main(["parse", str(folder), str(file), "--format=json", "--encoding=utf-8"]) == 1
    results = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert (results[0]["tokens"], results[0]["status"]) == (words, "accepted")
    assert [result["status"] == "error" for result in results] == [False, True, False]


def test_the_search_is_exact_among_the_scores(model):
    words = next(rangeguide.read_treebank("sample-test")).words
    [scores] = model.scores([words])
    whole = rangeguide.Sentence(words, scores=scores, names=model.supertags)
    best = model.grammar.parse(whole, engine="descent").logprob
    assert model.parse(words, top_k=len(model.supertags)).logprob == pytest.approx(best)
    assert model.parse(words, top_k=1).logprob <= best + 1e-6
    assert model.parse([]).status == "rejected"


def test_scores_do_not_depend_on_the_rest_of_the_batch(model):
    sentences = [entry.words for entry in rangeguide.read_treebank("sample-test")]
    shortest = min(range(len(sentences)), key=lambda index: len(sentences[index]))
    [alone], among = model.scores([sentences[shortest]]), model.scores(sentences)[shortest]
    assert torch.allclose(alone.exp(), among.exp(), atol=0.03)


@pytest.mark.parametrize("width", [1, 4, 7, 32])
def test_windows_keep_each_position_once_and_with_context(width):
    for length in range(80):
        found = windows(length, width)
        assert [at for window in found for at in window.kept] == list(range(length))
        for seen, kept in found:
            assert len(seen) == min(width, length) and seen.stop <= length
            assert 0 <= seen.start <= max(kept.start - width // 4, 0)
            assert seen.stop >= min(kept.stop + width // 4, length)


def test_a_sentence_longer_than_the_encoder_gets_the_vectors_of_its_windows(encoder):
    network, width = Encoder(encoder, None), POSITIONS - 4
    words = list(string.ascii_letters * 2)
    whole, first, last = network([words, words[:width], words[-width:]])
    assert whole.shape == (len(words), 64)
    assert torch.allclose(whole[:5], first[:5], atol=1e-4)
    assert torch.allclose(whole[-5:], last[-5:], atol=1e-4)


@pytest.mark.parametrize("killed_after", [1, 2, 3, 4])
def test_a_killed_run_goes_on_to_the_same_model(encoder, tmp_path, monkeypatch, killed_after):
    trees = list(rangeguide.read_treebank("sample"))[:12]
    settings = {**QUICK, "encoder": encoder, "fine_tune": 2}
    neural.train(trees, tmp_path / "whole", **settings)
    written, write = [], checkpoint.write

    def write_and_die(file, run, state):
        write(file, run, state)
        written.append(state.epochs_done)
        if state.epochs_done == killed_after:
            raise KeyboardInterrupt

    monkeypatch.setattr(checkpoint, "write", write_and_die)
    with pytest.raises(KeyboardInterrupt):
        neural.train(trees, tmp_path / "killed", **settings)
    with pytest.raises(rangeguide.UsageError, match="differs in `seed`"):
        neural.train(trees, tmp_path / "killed", **settings, seed=1)
    trained = neural.train(trees, tmp_path / "killed", **settings)
    weights = [(tmp_path / it / "weights.safetensors").read_bytes() for it in ("whole", "killed")]
    assert written == [1, 2, 3, 4] and weights[0] == weights[1]
    assert torch.equal(neural.load(tmp_path / "killed").scores(trees)[0], trained.scores(trees)[0])


def test_another_seed_gives_another_model(encoder):
    models = [neural.train("sample", encoder=encoder, seed=seed, **QUICK) for seed in (1, 2)]
    assert not torch.equal(*(model.scores(["a b"])[0] for model in models))


def test_dependencies_are_learnt_and_scored_by_their_arcs(encoder, capsys):
    lines = ["1\tdogs\t_\tN\t_\t_\t2\tnsubj\t_\t_", "2\tbark\t_\tV\t_\t_\t0\troot\t_\t_"]
    trees = [rangeguide.Entry("\n".join(lines) + "\n")] * 2
    model = neural.train(trees, encoder=encoder, epochs=1, hidden=16)
    assert "held-out LAS 100.00" in capsys.readouterr().err
    entry = model.parse("dogs bark").best_entry()
    assert (entry.heads, entry.relations, entry.tags) == ([2, 0], ["nsubj", "root"], ["N", "V"])


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ("parse {tmp}/none", "python -m rangeguide.neural train"),
        ("parse {model} {tmp}/none", "none"),
        ("parse {model} sample --encoder {tmp}", "The folder needs config.json"),
        ("parse {model} sample --device abacus", "try 'cpu'"),
        ("parse {model} sample --format conllu", "dependency treebank"),
        ("train sample -o {encoder} --encoder {encoder}", "no part of a model"),
        ("train sample -o {tmp}/new --encoder {encoder} --layers 4", "has 3 layers"),
        ("train {tmp}/none -o {tmp}/new --encoder {encoder}", "none"),
    ],
)
def test_a_wrong_call_says_what_to_do(call, advice, folder, encoder, tmp_path, capsys):
    words = [word.format(tmp=tmp_path, model=folder, encoder=encoder) for word in call.split()]
    assert main(words) == 2
    assert advice in capsys.readouterr().err


@pytest.mark.parametrize("name", ["model.json", "weights.safetensors", "grammar.rcgt"])
def test_a_file_that_was_cut_short_is_named(folder, tmp_path, name):
    file = shutil.copytree(folder, tmp_path / "model") / name
    file.write_bytes(file.read_bytes()[:100])
    with pytest.raises(rangeguide.Error, match=name):
        neural.load(file.parent)


def test_an_encoder_may_move_but_not_change(folder, encoder, model, tmp_path):
    moved = neural.load(folder, encoder=shutil.copytree(encoder, tmp_path / "moved"))
    assert torch.equal(moved.scores(["a b"])[0], model.scores(["a b"])[0])
    with pytest.raises(rangeguide.InputError, match="other weights"):
        neural.load(folder, encoder=tiny_encoder(tmp_path / "other", seed=1))


def test_weights_that_could_hold_code_are_refused(encoder, tmp_path):
    pickled = shutil.copytree(encoder, tmp_path / "pickled")
    (pickled / "model.safetensors").unlink()
    torch.save(Encoder(encoder, None).network.state_dict(), pickled / "pytorch_model.bin")
    with pytest.raises(rangeguide.InputError, match="safetensors"):
        Encoder(str(pickled), None)


def test_without_the_extra_the_core_works_and_the_command_says_what_to_install():
    script = """if True:
        import runpy, sys
        sys.modules.update(torch=None, transformers=None)
        import rangeguide
        assert rangeguide.load("english").parse("Mary sleeps")
        sys.argv[1:] = ["parse", "model"]
        runpy.run_module("rangeguide.neural", run_name="__main__")"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 2 and 'pip install "rangeguide[neural]"' in run.stderr
    assert "Traceback" not in run.stderr
