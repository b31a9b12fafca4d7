"""Numbers, from text and from Python."""

import math
import numbers
import sys
from decimal import Decimal
from typing import Any

from flint import fmpq, fmpz

from exactcheb import limits
from exactcheb.errors import InputError, LimitError, shown
from exactcheb.formats.text.meaning import read_constant


class AmbiguousFloat(InputError):
    def __init__(self, what: str, text: str) -> None:
        super().__init__(what, text)
        self.what, self.text = what, text

    @property
    def fault(self) -> str:
        return f"{self.what} is the float {self.text}, whose binary value is not that decimal"

    def __str__(self) -> str:
        choice = 'pass floats="exact" for the binary value or floats="decimal" for the decimal'
        return f"{self.fault}: {choice}, or give a Fraction or a string"


def is_instance(value: object, module: str, name: str) -> bool:
    """Test for a library's class without importing the library: if it is not loaded, it has no instances."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def check_floats(floats: str | None) -> None:
    if not (floats is None or (isinstance(floats, str) and floats in ("exact", "decimal"))):
        raise InputError(f'floats is {shown(floats)}, but must be "exact", "decimal" or None')


def read_number(value: object, what: str, *, floats: str | None = None) -> fmpq:
    """Return the exact value of a number, or of a text without variables. `what` names it in messages.

    >>> read_number("2.048", "the bound"), read_number(0.1, "the bound", floats="decimal")
    (256/125, 1/10)
    """
    check_floats(floats)
    if isinstance(value, str | Decimal):
        return _from_text(value, what)
    if isinstance(value, fmpq | fmpz):
        exact = fmpq(value)
    elif isinstance(value, numbers.Rational) and not (
        isinstance(value, bool) or is_instance(value, "numpy", "timedelta64")
    ):
        exact = fmpq(int(value.numerator), int(value.denominator))
    elif isinstance(value, float) or is_instance(value, "numpy", "floating") or is_instance(value, "sympy", "Float"):
        return _from_float(value, what, floats)
    else:
        raise InputError(f"{what} is {shown(value)}, but must be a finite rational number")
    limits.enforce_bits(exact.height_bits())
    return exact


def _from_text(value: str | Decimal, what: str) -> fmpq:
    try:
        return read_constant(str(value))
    except LimitError:
        raise
    except InputError as error:
        cause = str(error).partition(": ")[2] if str(error).startswith("column") else error
        raise InputError(f"{what} is {shown(value)}: {cause}") from None


def _from_float(value: Any, what: str, floats: str | None) -> fmpq:
    if is_instance(value, "sympy", "Float"):
        sign, mantissa, exponent, _ = value._mpf_
        limits.enforce_bits(abs(exponent))
        binary = fmpq(int(-mantissa if sign else mantissa)) * fmpq(2) ** int(exponent)
        is_double = value._prec == 53 and abs(exponent) < 960
        text = repr(float(value)) if is_double else str(value)
    elif value != value or abs(value) == math.inf:
        raise InputError(f"{what} is {value}, but must be a finite number")
    else:
        binary = fmpq(*value.as_integer_ratio())
        text = repr(float(value)) if isinstance(value, float) else _shortest_decimal(value)
    if floats == "exact":
        return binary
    decimal = read_constant(text)
    if floats is None and decimal != binary:
        raise AmbiguousFloat(what, text)
    return decimal


def _shortest_decimal(value: object) -> str:
    """Print a NumPy float at its own precision, whatever the print options."""
    return str(sys.modules["numpy"].format_float_scientific(value, unique=True, trim="-"))


def read_tolerance(value: object) -> fmpq:
    """Return a positive tolerance. A float stands for its shortest decimal."""
    tolerance = read_number(value, "the tolerance", floats="decimal")
    if tolerance <= 0:
        raise InputError(f"the tolerance is {shown(value)}, but must be positive")
    limits.TOLERANCE_DIGITS.enforce(limits.digits_in(tolerance.q.bit_length() - tolerance.p.bit_length()))
    return tolerance
