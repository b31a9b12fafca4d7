"""The test functions of de Klerk, Hess and Laurent, as their Appendix C scales them to [-1, 1]^n."""

from exactcheb import limits
from exactcheb.errors import InputError

_FIXED = {
    "booth": "(10*x1 + 20*x2 - 7)^2 + (20*x1 + 10*x2 - 5)^2",
    "matyas": "26*(x1^2 + x2^2) - 48*x1*x2",
    "motzkin": "64*(x1^4*x2^2 + x1^2*x2^4) - 48*x1^2*x2^2 + 1",
    "three-hump-camel": "5^6/6*x1^6 - 5^4*1.05*x1^4 + 50*x1^2 + 25*x1*x2 + 25*x2^2",
}
# The number of variables in a summand, and the summand.
_SUMS = {
    "styblinski-tang": (1, "312.5*x{0}^4 - 200*x{0}^2 + 12.5*x{0}"),
    "rosenbrock": (2, "100*(2.048*x{1} - 2.048^2*x{0}^2)^2 + (2.048*x{0} - 1)^2"),
}

PATTERN = (
    r"(?ai:booth|matyas|motzkin|three[-_ ]?hump[-_ ]?camel|styblinski[-_ ]?tang|rosenbrock)"
    r"(?!\w)(?: *+: *+[-\w.]*+)?"
)
LISTING = ", ".join([*_FIXED, *(f"{name}:N" for name in _SUMS)])


def expression(text: str) -> str:
    """Return the expression for a text that matches `PATTERN`."""
    written, colon, count = text.partition(":")
    letters = "".join(filter(str.isalpha, written.lower()))
    name = next(name for name in (*_FIXED, *_SUMS) if name.replace("-", "") == letters)
    count = count.strip()
    if name in _FIXED:
        if colon and count != "2":
            raise InputError(f"{name} always has two variables: write it without ':'")
        return _FIXED[name]
    span, summand = _SUMS[name]
    if not (count.isascii() and count.isdigit() and len(count) < 100 and int(count) >= span):
        raise InputError(f"{name} needs its number of variables, {span} or more, as in {name}:3")
    limits.VARIABLES.enforce(int(count))
    return " + ".join(summand.format(j, j + 1) for j in range(1, int(count) - span + 2))
