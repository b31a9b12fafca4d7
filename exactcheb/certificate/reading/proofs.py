"""Reading a proof. The versions have the same steps, and differ in how they write a polynomial."""

from collections.abc import Callable
from functools import partial

from flint import fmpq_mpoly

from exactcheb.algebra.series import Series, Square
from exactcheb.certificate import steps, syntax
from exactcheb.certificate.steps import Proof

PolynomialReader = Callable[[object, str, int], fmpq_mpoly]


def read_proof(value: object, dimension: int, read_polynomial: PolynomialReader) -> Proof:
    axis = partial(syntax.natural, below=dimension)

    def polynomial(terms: object, what: str) -> fmpq_mpoly:
        return read_polynomial(terms, what, dimension)

    def squares(listed: object, what: str) -> tuple[Square[Series], ...]:
        parts = (syntax.fields(each, "a square", "weight", "subset", "root") for each in syntax.sequence(listed, what))
        return tuple(
            Square(
                syntax.rational(weight, "the weight of a square"),
                syntax.subset(subset, "a square's subset", dimension),
                Series(polynomial(root, "a square's root")),
            )
            for weight, subset, root in parts
        )

    return syntax.steps(
        value,
        "a proof",
        {
            steps.Bernstein: {},
            steps.Split: {"axis": axis, "at": syntax.rational},
            steps.Monotone: {"axis": axis, "face": partial(syntax.word, known=steps.FACES)},
            steps.Concave: {"axis": axis},
            steps.Squares: {"squares": squares},
            steps.Factor: {"constant": syntax.rational, "root": polynomial},
            steps.Sum: {"part": polynomial},
        },
    )
