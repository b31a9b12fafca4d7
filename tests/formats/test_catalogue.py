import pytest

from exactcheb.errors import InputError
from tests.formats.reading import read_problem

# The Chebyshev expansions in Appendix C of de Klerk, Hess and Laurent: a second route to each function.
EXPANSIONS = {
    "booth": "250(T_2(x1) + T_2(x2)) + 800 x1 x2 - 340 x1 - 380 x2 + 574",
    "matyas": "13(T_2(x1) + T_2(x2)) - 48 x1 x2 + 26",
    "motzkin": "4(T_4(x1) + T_4(x1) T_2(x2) + T_2(x1) T_4(x2) + T_4(x2)) + 20 T_2(x1) T_2(x2)"
    "+ 16(T_2(x1) + T_2(x2)) + 13",
    "three-hump-camel": "5^6/192 T_6(x1) + 1625/4 T_4(x1) + 58725/64 T_2(x1) + 25 x1 x2 + 12.5 T_2(x2)+ 14525/24",
    "styblinski-tang:3": "+".join(f"625/16 T_4(x{j}) + 225/4 T_2(x{j}) + 25/2 x{j} + 275/16" for j in (1, 2, 3)),
    "rosenbrock:3": "+".join(
        f"12.5*2.048^4 T_4(x{j}) - 100*2.048^3 T_2(x{j}) x{j + 1} + (0.5 + 50*2.048^2)*2.048^2 T_2(x{j})"
        f"+ 50*2.048^2 T_2(x{j + 1}) - 4.096 x{j} - 100*2.048^3 x{j + 1} + 1 + 2.048^2*(37.5*2.048^2 + 50.5)"
        for j in (1, 2)
    ),
}


@pytest.mark.parametrize("name", EXPANSIONS)
def test_built_in_equals_its_published_expansion(name):
    assert read_problem(name) == read_problem(name.upper()) == read_problem(EXPANSIONS[name])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("motzkn", "motzkin"),
        ("camel", "three-hump-camel"),
        ("three-hump-camle", "three-hump-camel"),
        ("styblinsky-tang:2", "styblinski-tang"),
        ("rosenbrok:3", "rosenbrock"),
        ("rosenbrock", "number of variables"),
        ("rosenbrock:1", "2 or more"),
        ("rosenbrock:2.5", "number of variables"),
        ("rosenbrock:99999999", "limit"),
        ("booth:3", "two variables"),
    ],
)
def test_mistyped_built_in(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text)


def test_a_side_makes_a_variable_of_a_name_close_to_a_built_in(problem):
    assert problem("rosenbrocks\nrosenbrocks in [0, 1]") == "rosenbrocks | rosenbrocks [0, 1]"
