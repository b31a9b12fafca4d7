"""Version 2: the models of the step `model`, in integers that share a power of 2."""

from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate
from math import comb
from typing import NamedTuple

from exactcheb.referee.basics import MAX_BITS, MAX_STEPS, ONE, afford, paired
from exactcheb.referee.intervals import Interval, dyadic, magnitude
from exactcheb.referee.polynomials import integers
from exactcheb.referee.sparse import Sparse, Word


class Model(NamedTuple):
    """P and E, in units of 2^exponent."""

    terms: dict[int, int]
    error: int
    exponent: int

    @property
    def size(self) -> int:
        return sum(map(abs, self.terms.values())) + self.error


class RoundedModels:
    """A monomial is an integer with a field for each power, under one for its degree. So to multiply is to add."""

    def __init__(self, axes: list[int], degree: int, bits: int, keep: int) -> None:
        self.degree, self.bits, self.keep, self.work = degree, bits, keep, 0
        self.slack = comb(len(axes) + degree, degree)
        self.width = degree.bit_length()
        self.offsets = {axis: k * self.width for k, axis in enumerate(axes)}
        self.degree_offset = len(axes) * self.width
        self.odd = sum(1 << offset for offset in self.offsets.values())

    def packed(self, word: Word) -> int:
        return sum(1 << self.offsets[axis] for axis in word) + (len(word) << self.degree_offset)

    def unpacked(self, key: int) -> Word:
        return tuple(i for i, offset in self.offsets.items() for _ in range((key >> offset) % (1 << self.width)))

    def rounded(self, terms: dict[int, int], error: int, size: int, exponent: int, scale: int = 1) -> Model:
        """The terms, the error and the size count units of 2^exponent / scale."""
        if size == 0:
            return Model({}, 0, 0)  # P and E are at most the size
        shift = magnitude(size, scale) - self.bits
        afford("the size of a model", abs(exponent + shift), MAX_BITS)
        up, down = max(-shift, 0), scale << max(shift, 0)
        if scale == 1 and shift >= 0:  # the same, but quicker
            terms = {key: c >> shift for key, c in terms.items() if c}
        else:
            terms = {key: (c << up) // down for key, c in terms.items() if c}
        return Model(terms, -((-error << up) // down) + self.slack, exponent + shift)

    def polynomial(self, q: Sparse) -> Model:
        terms = {self.packed(word): c for word, c in q.terms.items() if len(word) <= self.degree}
        size = sum(map(abs, q.terms.values()))
        return self.rounded(terms, size - sum(map(abs, terms.values())), size, 0, q.scale)

    def constant(self, ends: Interval, factor: Fraction = ONE) -> Model:
        """Of the interval times the factor."""
        numerators, scale = integers(ends)
        a, b = (end * factor.numerator for end in numerators)
        return self.rounded({0: a + b}, abs(b - a), 2 * max(abs(a), abs(b)), -1, scale * factor.denominator)

    def add(self, u: Model, v: Model) -> Model:
        fine, coarse = (u, v) if u.exponent <= v.exponent else (v, u)
        terms, up = dict(fine.terms), coarse.exponent - fine.exponent
        for key, c in coarse.terms.items():
            terms[key] = terms.get(key, 0) + (c << up)
        return self.rounded(terms, fine.error + (coarse.error << up), fine.size + (coarse.size << up), fine.exponent)

    def multiply(self, u: Model, v: Model) -> Model:
        """The keys sort by degree, so each term of u meets a beginning of v, and the rest of v goes to the error."""
        keys = sorted(v.terms)
        second = [(key, v.terms[key]) for key in keys]
        norms = [0, *accumulate(abs(c) for _, c in second)]
        offset = self.degree_offset
        counts = [bisect_left(keys, (self.degree + 1 - (key >> offset)) << offset) for key in u.terms]
        self.spend(sum(counts))
        terms: dict[int, int] = {}
        error = u.error * norms[-1] + v.error * u.size
        for (first, a), count in paired(u.terms.items(), counts):
            for key, b in second[:count]:
                key += first
                terms[key] = terms.get(key, 0) + a * b
            error += abs(a) * (norms[-1] - norms[count])
        return self.rounded(terms, error, u.size * v.size, u.exponent + v.exponent)

    def spend(self, products: int) -> None:
        self.work += products
        afford("a product of models", products, bits=self.bits + self.degree_offset)
        afford("the models of a step", self.work, MAX_STEPS // 3, self.bits)

    def centred(self, u: Model) -> tuple[Fraction, Model]:
        """c and w."""
        terms = dict(u.terms)
        return dyadic(terms.pop(0, 0), u.exponent), Model(terms, u.error, u.exponent)

    def remainder(self, w: Model, factor: Fraction, bound: Fraction) -> Model:
        """The factor is C, and the bound is C r^(d+1)."""
        return self.constant(Interval(-ONE, ONE), bound)

    def bounds(self, u: Model) -> Interval:
        c = u.terms.get(0, 0)
        below = sum(abs(a) for key, a in u.terms.items() if key & self.odd or (key and a < 0))
        above = sum(abs(a) for key, a in u.terms.items() if key & self.odd or (key and a > 0))
        return Interval(dyadic(c - below - u.error, u.exponent), dyadic(c + above + u.error, u.exponent))

    def top(self, u: Model) -> Sparse:
        kept = {self.unpacked(key): c for key, c in u.terms.items() if key >> self.degree_offset <= self.keep}
        kept[()] = kept.get((), 0) + u.size - sum(map(abs, kept.values()))
        return Sparse({word: c << max(u.exponent, 0) for word, c in kept.items()}, 1 << max(-u.exponent, 0))
