"""The exact value of a decimal or hexadecimal numeral, and the binary float nearest to it."""

from typing import NamedTuple

from flint import fmpq, fmpz

from exactcheb import limits
from exactcheb.algebra.rationals import binary_exponent, rational_power

DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
HEXADECIMAL = r"0[xX](?:[0-9a-fA-F]++\.?[0-9a-fA-F]*+|\.[0-9a-fA-F]++)(?:[pP][-+]?[0-9]++)?"


def numeral_value(text: str) -> fmpq:
    """Read a text that matches `DECIMAL` or `HEXADECIMAL`."""
    if len(text) < 19 and text.isdigit():
        return fmpq(int(text))
    text = text.lower()
    hexadecimal = text.startswith("0x")
    mantissa, _, exponent = text.removeprefix("0x").partition("p" if hexadecimal else "e")
    whole, _, fraction = mantissa.partition(".")
    limits.DIGITS.enforce(max(len(whole + fraction), len(exponent)))
    digits = fmpz(int(whole + fraction, 16)) if hexadecimal else fmpz(whole + fraction)
    shift = int(fmpz(exponent.removeprefix("+") or "0")) - len(fraction) * (4 if hexadecimal else 1)
    return digits * rational_power(fmpq(2 if hexadecimal else 10), shift if digits else 0)


class BinaryFormat(NamedTuple):
    """A floating-point format of IEEE 754."""

    name: str
    precision: int
    greatest_exponent: int

    def nearest(self, value: fmpq) -> fmpq | None:
        """Round a value that is not negative, ties to even. None stands for an overflow.

        >>> BINARY32.nearest(fmpq(1, 10))
        13421773/134217728
        """
        if value == 0:
            return value
        exponent = binary_exponent(value)
        exponent -= value < fmpq(2) ** exponent
        unit = fmpq(2) ** (max(exponent, 1 - self.greatest_exponent) + 1 - self.precision)
        units = (value / unit + fmpq(1, 2)).floor()
        if units % 2 and units - value / unit == fmpq(1, 2):
            units -= 1
        return units * unit if units * unit < fmpq(2) ** (self.greatest_exponent + 1) else None


BINARY32 = BinaryFormat("binary32", 24, 127)
BINARY64 = BinaryFormat("binary64", 53, 1023)
