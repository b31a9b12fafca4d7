"""Version 2: the models of the step `expand`, which are exact and whose error is a polynomial in the |t_i|."""

from collections import Counter, defaultdict
from fractions import Fraction
from math import prod
from typing import NamedTuple

from exactcheb.referee.basics import MAX_BITS, MAX_STEPS, ONE, afford
from exactcheb.referee.intervals import Interval
from exactcheb.referee.sparse import Product, Sparse, Word, constant_term, sum_of_products


class Expansion(NamedTuple):
    p: Sparse
    error: Sparse


def absolute(p: Sparse) -> Sparse:
    return Sparse({word: abs(c) for word, c in p.terms.items()}, p.scale)


def lowered(word: Word, most: int) -> Word:
    """With no power above `most`."""
    return tuple(axis for k, axis in enumerate(word) if k < most or word[k - most] != axis)


class ExactModels:
    def __init__(self, signs: dict[int, int], degree: int) -> None:
        """The sign of t_i is 1 if the centre is the lower end of its side, -1 if it is the upper, and else 0."""
        self.signs, self.degree, self.work = signs, degree, 0

    def total(self, *products: Product) -> Sparse:
        result = sum_of_products(products)
        pairs = sum(prod(len(factor.terms) for factor in factors) for _, factors in products)
        self.work += pairs * (1 + result.degree // 8) * (1 + result.bits // 2000) ** 2
        afford("a coefficient of an expansion", result.bits, MAX_BITS)
        afford("the expansions of a step", self.work, MAX_STEPS // 10)
        return result

    def cut(self, p: Sparse, error: Sparse) -> Expansion:
        kept = {word: c for word, c in p.terms.items() if lowered(word, self.degree) == word}
        moved = Sparse({word: abs(c) for word, c in p.terms.items() if word not in kept}, p.scale)
        return Expansion(Sparse(kept, p.scale), self.cut_error(self.total((1, [error]), (1, [moved]))))

    def cut_error(self, error: Sparse) -> Sparse:
        terms: dict[Word, int] = defaultdict(int)
        for word, c in error.terms.items():
            terms[lowered(word, self.degree + 1)] += c
        return Sparse(terms, error.scale)

    def polynomial(self, q: Sparse) -> Expansion:
        return self.cut(q, Sparse({}))

    def constant(self, ends: Interval, factor: Fraction = ONE) -> Expansion:
        """Of the interval times the factor."""
        a, b = ends
        return Expansion(constant_term((a + b) / 2 * factor), constant_term((b - a) / 2 * abs(factor)))

    def add(self, u: Expansion, v: Expansion) -> Expansion:
        return Expansion(self.total((1, [u.p]), (1, [v.p])), self.total((1, [u.error]), (1, [v.error])))

    def multiply(self, u: Expansion, v: Expansion) -> Expansion:
        error = self.total((1, [u.error, absolute(v.p)]), (1, [v.error, absolute(u.p)]), (1, [u.error, v.error]))
        return self.cut(self.total((1, [u.p, v.p])), error)

    def centred(self, u: Expansion) -> tuple[Fraction, Expansion]:
        """c and w."""
        terms = dict(u.p.terms)
        return Fraction(terms.pop((), 0), u.p.scale), Expansion(Sparse(terms, u.p.scale), u.error)

    def remainder(self, w: Expansion, factor: Fraction, bound: Fraction) -> Expansion:
        """The factor is C. To lower the powers after each product gives the same as to lower them at the end."""
        base, error = self.total((1, [absolute(w.p)]), (1, [w.error])), constant_term(factor)
        for _ in range(self.degree + 1):
            error = self.cut_error(self.total((1, [error, base])))
        return Expansion(Sparse({}), error)

    def bounds(self, u: Expansion) -> Interval:
        lo = hi = u.p.terms.get((), 0)
        for word, c in u.p.terms.items():
            if word:
                even = word[::2] == word[1::2]
                lo, hi = (lo + min(c, 0), hi + max(c, 0)) if even else (lo - abs(c), hi + abs(c))
        error = Fraction(sum(u.error.terms.values()), u.error.scale)
        return Interval(Fraction(lo, u.p.scale) - error, Fraction(hi, u.p.scale) + error)

    def top(self, u: Expansion) -> Sparse:
        terms: dict[Word, int] = defaultdict(int)
        for word, c in u.error.terms.items():
            powers = Counter(word)
            for axis in [axis for axis, k in powers.items() if k % 2]:
                if self.signs[axis]:
                    c *= self.signs[axis]
                else:
                    powers[axis] -= 1
            terms[tuple(powers.elements())] += c
        return self.total((1, [u.p]), (1, [Sparse(terms, u.error.scale)]))
