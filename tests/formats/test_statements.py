import re

import pytest

from exactcheb.errors import InputError
from tests.formats.reading import read_claim, read_problem


@pytest.mark.parametrize(
    "text",
    [
        "# a comment\nx^2\n  - y  # another\nx in [0, 1]\n-2 <= y <= 2\n",
        "\n\nx IN [0,1]\n\n2 >= y >= -2\n- y +\nx^2\n",
        "x^2 - y, x ∈ [0; 1], y = [-2, 2]",
        "x^2 - y subject to x >= 0 and x <= 1 AND −2 ≤ y ≤ 2",
        "x^2 - y for (x, y) in [0, 1] × [-2, 2]",
        r"x^2 - y \quad \text{for } x \in \left[0, 1\right],\ -2 \le y \leq 2",
        "% MATLAB\nf(x, y) = x^2 - y;\nx in [0, 2/2]; y in [-2^1, 2]",
    ],
)
def test_problem_text(problem, text):
    assert problem(text) == "x^2 - y | x [0, 1], y [-2, 2]"


@pytest.mark.parametrize("sides", ["on [0, 1]", "; x, y in [0, 1]", "; 0 <= x, y <= 1", "; (x, y) in [0, 1]^2"])
def test_one_interval_for_several_variables(problem, sides):
    assert problem(f"x + y {sides}") == "x + y | x [0, 1], y [0, 1]"


def test_strict_bounds_and_unused_variables(problem):
    assert problem("x\n0 < x <= 1\ny in [2, 3)\nz in [5, 5]") == "x | x (0, 1], y [2, 3), z [5, 5]"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("# nothing\nx in [0, 1]", "only a box"),
        ("x\ny", "second expression"),
        ("x^2\n-1 <= x <= 1\n+ 3", "second expression"),
        ("x + y\nx in [0, 1]", "y is missing from the box"),
        ("x + X\nx in [0, 1]", "case-sensitive"),
        ("x\nX in [0, 1]", "spelling and case"),
        ("x\nx in [1, 0]", "reversed"),
        ("x\n1 <= x <= 0", "reversed"),
        ("x\nx in (1, 1]", "empty"),
        ("x\nx in [0, ∞)", "finite"),
        ("x\nx >= 0", "no upper bound"),
        ("x\nx in [0,5, 1]", "comma inside a number"),
        ("x\nx in {0, 1}", "interval was expected"),
        ("x\nx in [0, 1]^2", "power of the interval"),
        ("x\nx in [0, 1]\nx in [0, 2]", "twice"),
        ("x\n0 <= x >= 1", "same way"),
        ("x\nx in [0, y]", "must be numbers"),
        ("x\nx + y <= 1", "not a box"),
        ("x^2 s.t. x + y <= 1", "not a box"),
        ("x^2\nx = 0:1", "write a side as"),
        ("y = x^2\nx in [0, 2]\ny in [0, 1]", "for an equation, write"),
        ("x = x^2", "equation"),
        ("x^2 >= 0", "'prove'"),
        ("x >= 0", "'prove'"),
        ("x^2 for", "middle of a statement"),
        ('{"format": "exactcheb-certificate"}', "'verify'"),
    ],
)
def test_refused_problem(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^2 ≥ x - 1", "x^2 >= x - 1 | x"),
        ("x >= 0", "x >= 0 | x"),
        ("0 <= x < 1", "0 <= x and x < 1 | x"),
        ("x >= 0\n0 < x <= 2", "x >= 0 | x (0, 2]"),
        ("0 <= x <= 1\nx in [0, 2]", "0 <= x and x <= 1 | x [0, 2]"),
        ("x >= 0 for x >= 1, x <= 2", "x >= 0 | x [1, 2]"),
        ("∀x∈[0,1]: x²≤x", "x^2 <= x | x [0, 1]"),
        ("x^2\n  - 2*y\n  > -3", "x^2 - 2*y > -3 | x, y"),
        ("(x >= 0) & (x^2 < 1)", "x >= 0 and x^2 < 1 | x"),
        ("x >= 0 and x <= 1\nx in [0, 2]", "x >= 0 and x <= 1 | x [0, 2]"),
        ("f(x) = x^2 >= 0", "x^2 >= 0 | x"),
        ("matyas >= 0", "26*x1^2 - 48*x1*x2 + 26*x2^2 >= 0 | x1, x2"),
        ("1 > 0", "1 > 0 | "),
    ],
)
def test_claim(claim, text, expected):
    assert claim(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x^2", "needs an inequality"),
        ("x^2\n-1 <= x <= 1", "needs an inequality"),
        ("x^2\n- 1 <= y", "no upper bound"),
        ("x >= 0\nx <= 1", "the claim or a side"),
        ("0 <= x <= 1\n0 <= x <= 2", "the claim or a side"),
        ("x^2 <= x and 0 <= x <= 1", "write 'for'"),
        ("x^2 <= 1\n-x <= 1", "may continue the last"),
        ("x^2\n-1 <= x + y <= 1", "may continue the last"),
        ("x^2 >= 0\nx + y <= 1", "a constraint or a part of the claim"),
        ("1 < x > 0", "same way"),
        ("x = 1", "needs an inequality"),
        ("x => 1", "with >= or <="),
        ("motzkn >= 0", "motzkin"),
    ],
)
def test_refused_claim(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_claim(text)
