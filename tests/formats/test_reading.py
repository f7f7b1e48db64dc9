"""Every format, however it is saved, and whatever is done to it."""

import gzip
import io
import random
import re
import tracemalloc
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

import coneviz as cv
from coneviz.basics import limits
from coneviz.formats import loads
from tests.formats.samples import SAMPLES, assert_same, refusal

SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac-roman"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "capitals": str.upper,
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
    "from a chat": lambda text: f"```text\n{text}```\n",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_way_of_saving_gives_the_same_problem(name, tmp_path):
    clean = loads(SAMPLES[name], name=name)
    for saving in SAVINGS.values():
        saved = saving(SAMPLES[name])
        assert_same(loads(saved), clean)
        path = tmp_path / name.upper()
        path.write_bytes(saved if isinstance(saved, bytes) else saved.encode())
        assert_same(cv.load(path), clean)


def test_a_guessed_encoding_is_reported():
    problem = loads(SAMPLES["fruit.csv"].encode("cp1252"), classes=("sauer", "süß"))
    assert problem.terms.names[0] == "w[größe]"
    assert "Windows-1252" in problem.notes[0]


DEBRIS = [
    *"\n,;\t\"'[]{}()|-+*/^=<>#0129.eE xé\x00\x1b≥",
    "1e999",
    "1e308",
    "9" * 30,
    "NaN",
    "null",
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.slow
def test_mangled_text_gives_a_problem_or_a_clear_error(name):
    generator, outcomes = random.Random(name), set()
    for _ in range(500):
        text = SAMPLES[name]
        for _ in range(generator.randint(1, 4)):
            start = generator.randrange(len(text) + 1)
            end = start + generator.choice([0, 0, 1, 1, 3, 20])
            piece = generator.choice(["", text[start:end] * 2, *generator.sample(DEBRIS, 4)])
            text = text[:start] + piece + text[end:]
        try:
            outcomes.add(type(loads(text, name=generator.choice([name, ""]))))
        except cv.InputError as error:
            assert str(error).isprintable()
            assert str(error).endswith(".")
            outcomes.add(cv.InputError)
    assert outcomes == {cv.Problem, cv.InputError}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1000000000\n1\n2\n1\n1 1 1 1 1\n", "Line 1: The problem has 1,000,000,000 unknowns"),
        ("1\n1000000000\n2\n1\n1 1 1 1 1\n", "Line 2: The problem has 1,000,000,000 blocks"),
        ("1\n1\n-1000000000\n1\n1 1 1 1 1\n", "Line 3: The problem has 1,000,000,000 rows"),
        ("900\n1\n500\n1\n1 1 1 1 1\n", "entries"),
        ("VER\n3\nVAR\n1000000000 1\nL+ 1000000000\n", "1,000,000,000 unknowns"),
        ("VER\n3\nPSDVAR\n1\n1000000000\n", "unknowns"),
        ("VER\n3\nVAR\n1 1\nF 1\nPSDCON\n1\n1000000000\n", "rows"),
        ("VER\n3\nVAR\n1 1\nL+ 1\nACOORD\n1000000000\n0 0 1\n", "announces 1,000,000,000"),
        ('{"blocks": [{"cone": "semidefinite", "size": 1e9, "A": [[1]]}]}', "rows"),
        ('{"blocks": ' + "[" * 10_000, "nested"),
        ("(" * 10_000 + "x > 0", "nested"),
        ("2^" * 1000 + "2 x > 0", "nested"),
        ("|" * 1000 + "x > 0", "nested"),
        ("x > 9^9^9^9", "not a finite"),
        (" + ".join(f"x{i}" for i in range(1001)) + " > 0", "1,001 unknowns"),
    ],
    ids=range(15),
)
def test_past_a_limit_nothing_is_allocated(text, cause):
    tracemalloc.start()
    try:
        assert cause in refusal(text)
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_the_manual_states_every_limit(project_root):
    manual = (project_root / "docs" / "formats.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            assert (f"{value // 2**20} MiB" if "BYTES" in name else f"{value:,.0f}") in manual, name


@pytest.mark.slow
def test_size_is_limited_before_and_after_decompression(tmp_path):
    too_much = b" " * (limits.MAX_FILE_BYTES + 1)
    assert "After decompression" in refusal(gzip.compress(too_much, compresslevel=1))
    (tmp_path / "big.csv").write_bytes(too_much)
    with pytest.raises(cv.InputError, match="limit of 16 MiB"):
        cv.load(tmp_path / "big.csv")
    assert "lines" in refusal("1\n" * (limits.MAX_LINES + 1))
    assert "2,000 cells" in refusal("1," * 3000, name="wide.csv")
    assert "typed characters" in refusal("x > 0\n" * limits.MAX_TYPED_LENGTH)


def test_files_that_hold_no_problem(tmp_path):
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("[Content_Types].xml", "")
    assert "Save the sheet as CSV" in refusal(workbook.getvalue())
    assert "empty" in refusal(b" \n")
    assert "not a text file" in refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    assert "cut short" in refusal(gzip.compress(b"x > 0")[:-6])
    assert "Only a table has label" in refusal("x > 0", label=1)
    for path, cause in (tmp_path / "absent.json", "No such file"), (tmp_path, "directory"):
        with pytest.raises(cv.InputError, match=cause):
            cv.load(path)


def saved(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("contents", "name", "words"),
    [
        ("NAME a\nROWS\n N cost\n G r\nCOLUMNS\n x r 1\nENDATA\n", "a.mps", "MPS .* CBF"),
        ("\\ plan\nMaximize\n obj: x\nSubject To\n c1: x <= 4\nEnd\n", "a.lp", "LP .* CBF"),
        ("# two\n+1 1:0.5 3:2\n-1 2:1e-3\n", "a.libsvm", "LIBSVM .* load_svmlight_file"),
        ("% toy\n@RELATION r\n@ATTRIBUTE a REAL\n@DATA\n1,a\n2,b\n", "a.arff", "ARFF .* CSV"),
        (saved(lambda file: savemat(file, {"A": np.eye(2)})), "a.mat", "MATLAB .* loadmat"),
        (saved(lambda file: np.save(file, np.eye(2))), "a.npy", "NumPy .* numpy.load"),
        (saved(lambda file: np.savez(file, A=np.eye(2))), "a.npz", "NumPy .* numpy.load"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0", "a.xls", "password.* CSV"),
    ],
    ids=range(8),
)
def test_other_formats_are_refused_by_name_with_a_way_in(contents, name, words):
    for each in name, "", "a.txt", "a.csv":
        assert re.search(words.replace(".* ", ".*"), refusal(contents, name=each))


def test_times_of_day_are_not_libsvm():
    assert loads("1 12:30 a\n2 13:45 a\n3 14:00 b\n4 15:10 b\n").n == 2


def test_an_open_file_is_read_in_either_mode(tmp_path):
    path = tmp_path / "fruit.csv"
    path.write_text(SAMPLES["fruit.csv"], encoding="utf-8")
    for file in path.open("rb"), path.open(encoding="utf-8"):
        with file:
            problem = cv.load(file)
            with pytest.raises(cv.InputError, match="Rewind"):
                cv.load(file)
        assert_same(problem, cv.load(path))
        assert problem.name == "fruit"
    with pytest.raises(cv.InputError, match="closed file"):
        cv.load(file)
    with path.open(encoding="ascii") as file, pytest.raises(cv.InputError, match="'rb'"):
        cv.load(file)
    with pytest.raises(cv.InputError, match="not ndarray"):
        cv.load(np.eye(2))


def test_loads_never_opens_a_file(tmp_path):
    path = tmp_path / "secret.json"
    path.write_text(SAMPLES["pair.json"])
    assert "Line 1" in refusal(str(path))
    assert loads("x > y", name=str(tmp_path / "secret.txt")).n == 2


def test_a_saved_trace_gives_its_problem(tmp_path):
    problem = loads(SAMPLES["typed.txt"], name="typed.txt")
    cv.solve(problem).trace.save(tmp_path / "run.trace")
    again = cv.load(tmp_path / "run.trace")
    assert_same(again, problem)
    assert (again.name, again.notes, again.terms.names) == ("typed", problem.notes, ("x", "y", "z"))
