"""The pickled results of every release load whole."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import exactcheb
from tests.released.results import CUBIC, MAKERS, SIDES, seen

FOLDER = Path(__file__).parent


def stored(name):
    return pickle.loads((FOLDER / "v1" / f"{name}.pickle").read_bytes())


def narrowed(found, like):
    """Leave out the attributes that a later release has added."""
    if isinstance(like, dict) and all(map(str.isidentifier, like)):
        return {key: narrowed(found[key], entry) for key, entry in like.items()}
    if isinstance(like, list):
        return [narrowed(*pair) for pair in zip(found, like, strict=True)]
    return found


@pytest.mark.parametrize("path", sorted(FOLDER.glob("v*/*.pickle")), ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_stored_result_has_all_that_it_had(path):
    expected = json.loads((path.parent / "results.json").read_text())[path.name.partition(".")[0]]
    result = pickle.loads(path.read_bytes())
    assert repr(result) and str(result)
    assert narrowed(seen(result), expected) == expected
    assert seen(pickle.loads(pickle.dumps(result))) == seen(result)
    if hasattr(result, "certificate"):
        assert exactcheb.verify(result).valid


def test_every_kind_of_result_is_stored():
    assert {path.name.partition(".")[0] for path in FOLDER.glob("v*/*.pickle")} == set(MAKERS)


def test_stored_results_work_with_new_ones():
    p = stored("polynomial")
    assert p == exactcheb.to_chebyshev(CUBIC, box=SIDES) == exactcheb.to_chebyshev(str(p))
    assert exactcheb.maximize(p - Fraction(1, 10)).upper == 2
    assert exactcheb.prove(stored("polynomial-on-default-box.used") <= 2)
    assert stored("bound-lebesgue").density.sample(2, seed=1).variables == ("x", "y")
    assert stored("jackson-coefficients") == exactcheb.jackson_coefficients(3)
    assert stored("algebraic-polynomial")("2/3") == exactcheb.JacksonKernel(3).integral("x^2", "2/3", box=(0, 1))
    assert [square.subset for square in stored("decomposition")] == [(), ("x",), (), ("x",)]
