"""Exact changes of basis and of coordinates, on arrays of coefficients held as `fmpq_mpoly`.

They go axis by axis, so their cost follows the number of terms and not the size of the full tensor.
Where each term has few of the variables, they go term by term.
`series.Series` is the type that knows when an exponent alpha stands for T_alpha.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from exactcheb import clock
from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.polynomials import Index

LinearMap = Callable[[fmpq_poly], fmpq_poly]
_Terms = list[tuple[sparse.Powers, fmpq]]

# A term has few of the variables if it has at most one in this many.
_FEW = 8
_MOST_SLICES = 64
_BY_MATRIX_UP_TO = 64
# Within these, FLINT's own composition is the quickest, and its result is small enough to need no estimate.
_FLINT_DEGREE, _FLINT_BITS, _FLINT_SIZE = 4, 4000, 20_000


def to_chebyshev(polynomial: fmpq_mpoly, lines: Sequence[fmpq_poly]) -> fmpq_mpoly:
    """Return the coefficients of the T_alpha(t), where x_i is lines[i] at t_i."""
    return _map_axes(polynomial, lines, lambda x_of_t, fibre: univariate_to_chebyshev(fibre(x_of_t)))


def from_chebyshev(coefficients: fmpq_mpoly, lines: Sequence[fmpq_poly]) -> fmpq_mpoly:
    """Return the sum of coefficient * T_alpha(t) in monomials of x, where t_i is lines[i] at x_i."""
    return _map_axes(coefficients, lines, lambda t_of_x, fibre: univariate_from_chebyshev(fibre)(t_of_x))


def compose_lines(polynomial: fmpq_mpoly, lines: Sequence[fmpq_poly]) -> fmpq_mpoly:
    """Replace each variable by a polynomial of degree at most 1 in itself."""
    return _map_axes(polynomial, lines, lambda line, fibre: fibre(line))


def shifted(polynomial: fmpq_mpoly, centre: Sequence[fmpq], scales: Sequence[fmpq]) -> fmpq_mpoly:
    """Return a polynomial of x as one of t, where x_i = centre_i + scale_i t_i."""
    degree, bits = polynomials.total_degree(polynomial), max((x.height_bits() for x in (*centre, *scales)), default=0)
    if degree == 0:
        return polynomial
    if degree > _FLINT_DEGREE or degree * bits > _FLINT_BITS or len(polynomial) * len(centre) > _FLINT_SIZE:
        return compose_lines(polynomial, [fmpq_poly([c, s]) for c, s in zip(centre, scales, strict=True)])
    clock.checkpoint()
    return polynomial.compose(*(c + s * t for c, s, t in zip(centre, scales, polynomial.context().gens(), strict=True)))


def monomials_of(image: fmpq_mpoly, source: fmpq_mpoly) -> list[sparse.Powers]:
    """Return the monomials of a shifted polynomial. Nearly always they are all that divide one of its source's."""
    divisors = _divisors(sparse.Identical(source)) if len(image) > len(source) else []
    return divisors if len(divisors) == len(image) else [powers for powers, _ in sparse.terms(image)]


@lru_cache(maxsize=256)
def _divisors(source: sparse.Identical) -> list[sparse.Powers]:
    ring, ones = source.polynomial.context(), [fmpq(1)] * source.polynomial.context().nvars()
    positive = sparse.polynomial(ring, ((powers, fmpq(1)) for powers, _ in sparse.terms(source.polynomial)))
    return [powers for powers, _ in sparse.terms(shifted(positive, ones, ones))]


def unshifted(polynomial: fmpq_mpoly, centre: Sequence[fmpq], scales: Sequence[fmpq]) -> fmpq_mpoly:
    """Undo `shifted`. An axis with the scale 0 does not occur."""
    inverses = [1 / scale if scale else scale for scale in scales]
    return shifted(polynomial, [-c * inverse for c, inverse in zip(centre, inverses, strict=True)], inverses)


def _map_axes(
    polynomial: fmpq_mpoly, lines: Sequence[fmpq_poly], change: Callable[[fmpq_poly, fmpq_poly], fmpq_poly]
) -> fmpq_mpoly:
    axes = polynomials.active_axes(polynomial)
    terms = cache(lambda: list(sparse.terms(polynomial)))
    _enforce_image(polynomial, terms, lines)
    if len(axes) >= sparse.MANY_VARIABLES and all(_FEW * len(powers) <= len(axes) for powers, _ in terms()):
        return _map_terms(polynomial.context(), terms(), lines, change)
    image = polynomial
    for axis in axes:
        image = map_axis(image, axis, partial(change, lines[axis]))
    return image


def _map_terms(
    ring: fmpq_mpoly_ctx, terms: _Terms, lines: Sequence[fmpq_poly], change: Callable[[fmpq_poly, fmpq_poly], fmpq_poly]
) -> fmpq_mpoly:
    @cache
    def on_line(line: tuple[fmpq, ...], power: int) -> list[fmpq]:
        return change(fmpq_poly(list(line)), fmpq_poly([1]).left_shift(power)).coeffs()

    @cache
    def image(axis: int, power: int) -> list[tuple[sparse.Powers, fmpq]]:
        coefficients = on_line(tuple(lines[axis].coeffs()), power)
        return [(((axis, k),) if k else (), value) for k, value in enumerate(coefficients) if value]

    total: defaultdict[sparse.Powers, fmpq] = defaultdict(fmpq)
    for powers, coefficient in terms:
        clock.checkpoint()
        images: _Terms = [((), coefficient)]
        for power in powers:
            images = [(before + factor, a * b) for before, a in images for factor, b in image(*power)]
        for key, value in images:
            total[key] += value
    return sparse.polynomial(ring, total.items())


def univariate_to_chebyshev(polynomial: fmpq_poly) -> fmpq_poly:
    """Return sum c_k t^k, where the polynomial is sum c_k T_k.

    With x = (z + 1/z)/2, T_k(x) is (z^k + z^-k)/2, so the c_k are read off a Laurent polynomial.

    >>> univariate_to_chebyshev(fmpq_poly([0, 0, 1])).coeffs()
    [1/2, 0, 1/2]
    """
    degree = polynomial.degree()
    if degree < 2:
        return polynomial
    numerators = polynomial.numer().coeffs()
    series = fmpz_poly()
    # The even and the odd part are polynomials in x^2 = (1 + w)^2 / (4 w), with w = z^2, of half the length.
    for parity in (0, 1):
        part = numerators[parity::2]
        top = 2 * len(part) - 2 + parity
        laurent = _in_w(fmpz_poly(part), len(part)) * fmpz_poly([1, 1]) ** parity * 2 ** (degree - top)
        series += laurent.right_shift(len(part) - 1 + parity).inflate(2).left_shift(parity)
    return fmpq_poly(2 * series - series[0]) / (polynomial.denom() << degree)


def univariate_from_chebyshev(series: fmpq_poly) -> fmpq_poly:
    """Return sum c_k T_k, given sum c_k t^k."""
    return fmpq_poly(_sum_chebyshev(series.numer())) / series.denom()


def _in_w(polynomial: fmpz_poly, length: int) -> fmpz_poly:
    """Return (4 w)^(length - 1) p((1 + w)^2 / (4 w)), for p of at most that length, by halving."""
    if length <= _BY_MATRIX_UP_TO:
        row = fmpz_mat([[polynomial[k] for k in range(length)]])
        return fmpz_poly((row * _powers_in_w(length)).entries())
    half = length // 2
    low = _in_w(polynomial.truncate(half), half).left_shift(length - half) * fmpz(4) ** (length - half)
    return low + fmpz_poly([1, 1]) ** (2 * half) * _in_w(polynomial.right_shift(half), length - half)


@cache
def _powers_in_w(length: int) -> fmpz_mat:
    powers = (fmpz_poly([1, 1]) ** (2 * k) * fmpz_poly([0, 4]) ** (length - 1 - k) for k in range(length))
    return fmpz_mat([[power[j] for j in range(2 * length - 1)] for power in powers])


def _sum_chebyshev(series: fmpz_poly) -> fmpz_poly:
    """Sum by halving, with T_(m+k) = 2 T_m T_k - T_(m-k)."""
    degree = series.degree()
    if degree < 2:
        return series
    half = (degree + 1) // 2
    high = series.right_shift(half)
    reflected = fmpz_poly(high.coeffs()[:0:-1]).left_shift(half - high.degree())
    low = _sum_chebyshev(series.truncate(half) - reflected)
    return low + fmpz_poly.chebyshev_t(half) * _sum_chebyshev(2 * high - high[0])


def map_axis(polynomial: fmpq_mpoly, axis: int, linear_map: LinearMap) -> fmpq_mpoly:
    """Apply a linear map of univariate polynomials in one variable, the others being coefficients.

    The caller has bounded the size of the result.
    """
    dimension = polynomial.context().nvars()
    if polynomials.degrees(polynomial)[axis] > _MOST_SLICES:
        return _map_fibres(polynomial, axis, linear_map)
    # At low degree, one product for each power keeps the loop over the terms inside FLINT.
    before, after = (0,) * axis, (0,) * (dimension - axis - 1)
    total = polynomial.context().constant(0)
    for power, part in polynomials.slices(polynomial, axis):
        image = linear_map(fmpq_poly([1]).left_shift(power)).coeffs()
        row = {(*before, k, *after): value for k, value in enumerate(image) if value}
        total += part * polynomial.context().from_dict(row)
    return total


def _map_fibres(polynomial: fmpq_mpoly, axis: int, linear_map: LinearMap) -> fmpq_mpoly:
    fibres: defaultdict[tuple[Index, Index], dict[int, fmpq]] = defaultdict(dict)
    for index, coefficient in polynomials.terms(polynomial):
        fibres[index[:axis], index[axis + 1 :]][index[axis]] = coefficient
    result = {}
    for (before, after), fibre in fibres.items():
        clock.checkpoint()
        image = linear_map(fmpq_poly([fibre.get(k, 0) for k in range(max(fibre) + 1)]))
        result.update({(*before, k, *after): value for k, value in enumerate(image.coeffs()) if value})
    return polynomial.context().from_dict(result)


def _enforce_image(polynomial: fmpq_mpoly, terms: Callable[[], _Terms], lines: Sequence[fmpq_poly]) -> None:
    """Refuse a conversion whose result may be too large. Each term spreads over the indices below its own."""
    axis_degrees = polynomials.degrees(polynomial)
    strides = [1 if line[0] else 2 for line in lines]
    growth = [max(line.numer().height_bits(), line.denom().bit_length()) + 1 for line in lines]
    bits = sum(degree * each for degree, each in zip(axis_degrees, growth, strict=True))
    count = prod(degree // stride + 1 for degree, stride in zip(axis_degrees, strides, strict=True))
    if count * (bits + 64 * len(lines)) > 2**26:  # The full tensor is large, so look at the terms.
        images = (prod(k // strides[axis] + 1 for axis, k in powers) for powers, _ in terms())
        degree = max((sparse.degree(powers) for powers, _ in terms()), default=0)
        count = min(count, sum(images), polynomials.room(axis_degrees, degree))
    polynomials.enforce_size(len(lines), count, bits + polynomials.coefficient_bits(polynomial))
