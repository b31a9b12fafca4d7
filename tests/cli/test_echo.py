"""Every command says what it read, in a form that fits on the screen."""

import pickle
import random

import pytest

import exactcheb

DEFAULT = "No side was given for x, y, so the default [-1, 1] applies."
COMMANDS = ["bound -r 2", "bound -r 2,4", "gram -r 2", "minimize", "maximize", "constants", "sample -r 2 -n 2"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def long_polynomials():
    generator = random.Random(0)
    dense = " + ".join(f"{generator.uniform(-1, 1)!r}*x^{k}" for k in range(200))
    return {"one variable": dense, "many variables": " + ".join(f"{k}.5*speed{k}^2" for k in range(1, 201))}


@pytest.mark.parametrize("shape", long_polynomials())
def test_the_verdict_stays_on_the_screen(shape, run):
    f = long_polynomials()[shape]
    made, whole = run("minimize", f, "--certificate", "c.json"), run("verify", "c.json", "--json").json["statement"]
    assert len(made.out) < 1500 < len(whole) and "shortened" not in whole
    assert "(shortened: 200 terms, degree" in made.out and "min f" in made.out
    assert run("verify", "c.json").out.partition("Valid. ")[2].strip() in made.out
    assert run("verify", "c.json", "--full").out == f"c.json: Valid. {whole}\n"
    assert exactcheb.to_chebyshev(whole.split("\n")[0].removeprefix("For ")) == exactcheb.to_chebyshev(f)


def test_results_are_short_in_the_repl_and_whole_on_request():
    p = exactcheb.to_chebyshev(long_polynomials()["one variable"])
    results = [exactcheb.bound(p, 2), exactcheb.prove(abs(p) <= 500), exactcheb.prove(p > 500)]
    for each in [p, abs(p), p >= 0, *results, exactcheb.verify(results[0])]:
        assert len(repr(pickle.loads(pickle.dumps(each)))) < 1500 and "shortened: 200 terms" in repr(each)
    assert exactcheb.to_chebyshev(str(p)) == p and p._repr_latex_() is None
    assert all("shortened" not in text for text in (str(p >= 0), *(each.statement for each in results)))


def test_one_long_number_is_shortened_too(run):
    assert len(run("minimize", "x/3 + 7^9000").out.partition("\n")[0]) < 400


def test_typed_decimals_print_as_decimals(run):
    printed = run("prove", "1 - 0.375*x^2 + 2.69e-9*x + x^3/3 >= 0.2", "--box", "0.1:0.5").out
    assert "1/3*x^3 - 0.375*x^2 + 2.69e-9*x + 1 >= 0.2\nholds everywhere on the box x in [0.1, 0.5]." in printed


@pytest.mark.parametrize("command", [*COMMANDS, "bound -r 2 --latex"])
def test_text_names_the_problem_and_the_default(command, run):
    printed = run(*command.split(), "x*y + 0.1").out
    assert "f = x*y + 0.1" in printed and "x in [-1, 1], y in [-1, 1]" in printed and DEFAULT in printed
    assert "default" not in run(*command.split(), "x*y", "--box", "-1:1").out + run(*command.split(), "booth").out


@pytest.mark.parametrize("command", [*(f"{each} --json" for each in COMMANDS), "bound -r 2 --csv", "sample -r 2 --csv"])
def test_beside_data_standard_error_does(command, run):
    outcome = run(*command.split(), "x*y + 0.1")
    assert "f = x*y + 0.1" in outcome.out + outcome.err and DEFAULT in outcome.err and "default" not in outcome.out


def test_the_default_is_named_wherever_it_applies(run):
    assert DEFAULT in run("convert", "x*y").err and DEFAULT in run("prove", "x*y <= 1").out
    assert "No side was given for y," in run("minimize", "booth + y").out
    p, q = exactcheb.to_chebyshev("x"), exactcheb.to_chebyshev("y", box=(-1, 1))
    assert exactcheb.prove(p * q <= 1).remarks == exactcheb.minimize(p, box={"y": (0, 1)}).remarks != ()
    assert exactcheb.minimize(p, box=(0, 1)).remarks == ()


@pytest.mark.parametrize("kind", ["density", "convergence"])
def test_a_figure_names_its_problem(kind, run, tmp_path):
    assert run("plot", kind, "x*y + 0.1", "-r", "2,4", "--out", "p.svg").code == 0
    drawn = (tmp_path / "p.svg").read_text()
    assert "f = x*y + 0.1" in drawn and "x in [-1, 1], y in [-1, 1]" in drawn and DEFAULT in drawn
