"""Upper bounds: jackson."""

from fractions import Fraction
from math import prod

from exactcheb.referee.basics import MAX_STEPS, ONE, ZERO, Box, Poly, Unsupported, afford, height, paired, require
from exactcheb.referee.polynomials import chebyshev_series, collect, degrees


def cosines(parts: int, count: int, bits: int) -> list[int]:
    """2^bits cos(k pi / parts) for k < count <= parts, each off by at most 32 * bits, given bits >= 64.

    Both series alternate, and reach a term that rounds to 0 in fewer than `bits` terms. Each arctangent's
    terms and tail are off by less than 1, so x is off by at most 20 * bits + 1. Since (x / 2^bits)^2 < 10,
    the cosine's terms and tail are off by less than 2. Clamping to [-1, 1] only helps.
    """
    one, pi, values = 1 << bits, 0, []
    for weight, q in ((16, 5), (-4, 239)):  # Machin's formula
        power, j = one // q, 0
        while power:
            pi += (-1) ** j * weight * (power // (2 * j + 1))
            power, j = power // (q * q), j + 1
    for k in range(count):
        x_squared, term, total, j = (pi * k // parts) ** 2, one, 0, 0
        while term:
            total, j = total + (-1) ** j * term, j + 1
            term = (term * x_squared >> 2 * bits) // ((2 * j - 1) * 2 * j)
        values.append(max(-one, min(one, total)))
    return values


def damping(r: int, degree: int, bits: int) -> list[Fraction]:
    """g(r, k) for k <= degree <= r, in [-1, 1] and off by at most 32 * bits / 2^bits.

    sin(kh) cos(h) / sin(h) is the sum of cos((k - 2j) h) over j < k, so g is a mean of r + 2 cosines.
    """
    cos = cosines(r + 2, degree + 1, bits)
    sums = [(r + 2 - k) * cos[k] + sum(cos[abs(k - 2 * j)] for j in range(k)) for k in range(degree + 1)]
    return [Fraction(total, r + 2 << bits) for total in sums]


def check_jackson(f: Poly, box: Box, r: int, ends: list[Fraction], centre: list[Fraction]) -> None:
    n, (lower, upper) = len(box), ends
    require(r >= n, "r is less than the number of variables")
    orders = [(r - n) // n + (axis < (r - n) % n) for axis in range(n)]
    terms = chebyshev_series(f, box)
    for axis, (x, (a, b), d) in enumerate(paired(centre, box, degrees(terms, n))):
        y = (2 * x - a - b) / (b - a) if a < b else ZERO
        afford("the centre", d, bits=d * height(y))
        at_y = [ONE, y]
        while len(at_y) <= d:
            at_y.append(2 * y * at_y[-1] - at_y[-2])
        terms = collect((k, c * at_y[k[axis]]) for k, c in terms.items() if k[axis] <= orders[axis])
    mean = terms.pop((0,) * n, ZERO)
    if not terms:
        require(lower <= mean <= upper, "J is not between lower and upper")
        return
    require(lower < upper, "J is not strictly between lower and upper")
    bits, size, tops = 64, sum(map(abs, terms.values())), degrees(terms, n)
    while True:
        afford("the precision of the cosines", sum(tops) * bits, MAX_STEPS // 10, bits)
        g = [damping(orders[axis], tops[axis], bits) for axis in range(n)]
        value = mean + sum(c * prod(g[i][k] for i, k in enumerate(alpha)) for alpha, c in terms.items())
        error = size * n * Fraction(32 * bits, 2**bits)  # the errors of n factors in [-1, 1] add up
        require(lower < value + error and value - error < upper, "J is not strictly between lower and upper")
        if lower < value - error and value + error < upper:
            return
        if bits > 2048 + 2 * height(lower, upper) + height(size // 1):
            raise Unsupported(f"too large for this checker: {bits} bits do not part J from lower and upper")
        bits *= 2
