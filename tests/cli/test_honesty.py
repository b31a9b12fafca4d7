"""Exit code 1 is only a verdict, and what is printed is true."""

import ast
import json
import re
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from scipy.sparse.linalg import ArpackNoConvergence

import exactcheb
from exactcheb import referee
from exactcheb.cli.workers import counted
from exactcheb.parallel import SerialExecutor
from exactcheb.problem import boxes
from exactcheb.referee import files, syntax
from exactcheb.reports import paper
from exactcheb.reports.referee import joined
from tests.checker.documents import SAMPLES, changed, nonnegative
from tests.cli.test_output import Terminal


class Panic(BaseException):
    pass


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", [AttributeError("odd"), Panic("odd")])
def test_an_unexpected_failure_is_no_verdict(error, run, monkeypatch):
    monkeypatch.setattr("exactcheb.checker.claims.check", raising(error))
    outcome = run("verify", SAMPLES[0])
    assert outcome.code == 3 and f"unexpected {type(error).__name__}" in outcome.err


def test_a_broken_installation_is_no_verdict():
    script = "import sys; sys.modules['flint'] = None; from exactcheb.cli import console; console()"
    assert subprocess.run([sys.executable, "-c", script, "verify", SAMPLES[0]], capture_output=True).returncode == 3


def test_lanczos_that_fails_is_undecided(monkeypatch):
    monkeypatch.setattr("exactcheb.hierarchies.eigenvectors.eigsh", raising(ArpackNoConvergence("slow", [], [])))
    with pytest.raises(exactcheb.UndecidedError, match="slow"):
        exactcheb.bound("booth", 60)


def test_a_failure_of_the_second_checker_is_no_verdict(monkeypatch, capsys):
    monkeypatch.setattr(files, "check_document", raising(KeyError("odd")))
    assert referee.main([str(SAMPLES[0])]) == 2 and "NOT CHECKED" in capsys.readouterr().out


def test_the_second_checker_needs_nothing_newer_than_it_says():
    tree = ast.parse(joined(), feature_version=(3, 6))  # or an old Python would never reach the test of its version
    nodes = list(ast.walk(tree))
    annotations = [note for node in nodes for key in ("annotation", "returns") if (note := getattr(node, key, None))]
    assert not [node for note in annotations for node in ast.walk(note) if isinstance(node, ast.BinOp)]
    assert "strict" not in {node.arg for node in nodes if isinstance(node, ast.keyword)}


@pytest.mark.parametrize(("version", "code"), [((3, 8, 18), 2), ((3, 9, 0), 0)])
def test_the_second_checker_on_an_old_python(version, code, tmp_path):
    older = f"import sys; sys.version_info = {version}; del sys.get_int_max_str_digits, sys.set_int_max_str_digits\n"
    (script := tmp_path / "referee.py").write_text(older + joined())
    assert subprocess.run([sys.executable, "-I", "-S", script, *SAMPLES[:2]], capture_output=True).returncode == code


@pytest.mark.parametrize(
    ("name", "valid"), [("\U0001e4d0", True), ("\U00050000", True), ("a\u202e", False), ("\n", False)]
)
def test_both_checkers_judge_a_name_by_the_fixed_rule(name, valid, tmp_path):
    document = changed(nonnegative([], [(0, 1)], [{"rule": "bernstein"}]), "problem.variables", [name])
    (path := tmp_path / "c.json").write_text(json.dumps(document))
    assert (exactcheb.verify(path).valid, referee.main([str(path)]) == 0) == (valid, valid)


def test_the_rule_for_names_is_that_of_the_specification_and_keeps_released_names():
    page = (Path(__file__).parents[2] / "docs" / "certificates.md").read_text("utf-8")
    assert syntax.UNPRINTABLE in " ".join(page.split())
    ranges = [[int(end, 16) for end in word.split("-")] for word in syntax.UNPRINTABLE.split()]
    refused = re.findall(boxes._UNPRINTABLE, "".join(map(chr, range(sys.maxunicode + 1))))
    assert [*map(ord, refused)] == [code for ends in ranges for code in range(ends[0], ends[-1] + 1)]
    assert not any(map(str.isprintable, refused))


@pytest.mark.parametrize("command", ["bound -r 2:4:2", "bound -r 2:4:2 --latex", "constants -r 4", "sample -r 2 -n 2"])
def test_a_variable_f_is_not_the_polynomial(command, run):
    name, *options = command.split()
    said = run(name, "(-f)", "--box", "5:6", *options)
    assert "min g" in said.out + said.err and "min f" not in said.out + said.err


def test_nor_is_it_in_a_figure(run, tmp_path):
    run("plot", "convergence", "(-f)", "--box", "5:6", "-r", "2:4", "--out", path := tmp_path / "f.svg")
    assert r"\min g" in path.read_text() and r"\min f" not in path.read_text() and "$f^" not in path.read_text()


@pytest.mark.parametrize("problem", ["x for 0<x<1", "x^2 - 2*x^3/3 + y for 0<x<1, 0<y<1"])
def test_an_excluded_end_is_not_attained(problem, run):
    statement = run("minimize", problem, "--json").json["statement"]
    assert "attained" not in statement and "excluded end" in statement
    assert "attained at x = 0" in run("minimize", "x for 0<=x<1", "--json").json["statement"]


def test_a_count_of_blocks_claims_no_total(monkeypatch):
    terminal, seconds = Terminal(), count()
    monkeypatch.setattr("sys.stderr", terminal)
    monkeypatch.setattr("tqdm.std.time", lambda: next(seconds))
    with counted(SerialExecutor(), "block") as executor:
        executor.submit(int)
    assert "blocks done: 1" in terminal.getvalue() and "%" not in terminal.getvalue()


def test_the_papers_ranges_are_as_printed():
    assert paper.RANGES["styblinski-tang:2"] == ("-70", "200")
    assert not any("e" in end for ends in paper.RANGES.values() for end in ends)


def test_an_unused_variable_reads_back():
    p = exactcheb.to_chebyshev("x + 0*y")
    assert exactcheb.to_chebyshev(str(p)) == p and p.variables == ("x", "y")
