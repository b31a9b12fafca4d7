"""Deciding whether A - level * B is positive semidefinite, at the least precision that settles it.

True is a proof. False means that a factorisation broke down with room to spare, or an exact test failed.
"""

from flint import fmpq, fmpq_mat

from exactcheb import limits
from exactcheb.checker import limbs
from exactcheb.pencils.envelopes import cholesky
from exactcheb.pencils.long_cholesky import long_cholesky
from exactcheb.pencils.pencils import Pencil

_FIRST_LONG_PRECISION = 96


def is_semidefinite(pencil: Pencil, level: fmpq) -> bool:
    verdict = _by_doubles(pencil, level) if len(pencil) > 1 else _exactly(pencil.dense(level))
    # A level is seldom much closer to an eigenvalue than its own length allows, unless it is one.
    enough = 2 * (level.height_bits() + pencil.constant.height_bits() + pencil.radius.height_bits()) + 256
    precision = _FIRST_LONG_PRECISION
    while verdict is None and precision <= enough:
        verdict = _by_long_integers(pencil, level, precision)
        precision *= 2
    if verdict is None:
        limits.SINGULAR_ORDER.enforce(len(pencil))
        verdict = _exactly(pencil.dense(level))
    return verdict


def _by_doubles(pencil: Pencil, level: fmpq) -> bool | None:
    envelope = pencil.envelope
    values = pencil.fixed_point(level, limbs.BITS)
    if values[envelope.diagonal].min() < 0:
        return False
    floats = values * 2.0**-limbs.BITS
    largest = max(float(floats[envelope.diagonal].max()), 2.0**-limbs.BITS)
    for count in (1, 2):
        places = limbs.limb_places(envelope, largest, count)
        room = limbs.expected_residual(envelope, largest, places)
        factor = cholesky(envelope, floats, room, refine=count == 2)
        if factor and limbs.residual_dominates(envelope, values, limbs.cut(factor, places)):
            return True
    return None if cholesky(envelope, floats, -1000 * room, refine=True) else False


def _by_long_integers(pencil: Pencil, level: fmpq, precision: int) -> bool | None:
    envelope = pencil.envelope
    values = pencil.fixed_point(level, 2 * precision)
    room = (envelope.longest_row + 2) << (precision + 1)
    factor = long_cholesky(envelope, values, room)
    # Rounding M down has moved each entry of a row by less than 1.
    if factor and min(factor.dominance) >= len(pencil):
        return True
    return None if long_cholesky(envelope, values, -2 * room) else False


def _exactly(matrix: fmpq_mat) -> bool:
    """The roots of det(t + M) are real, so none is positive exactly when no coefficient is negative."""
    return all(coefficient >= 0 for coefficient in (-matrix).charpoly().coeffs())
