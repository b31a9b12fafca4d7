"""Numerals as C, Fortran, Julia, MATLAB, Mathematica, Maple, Sollya and Python spell them.

Since `3x` is a product here, a letter in a numeral could also be a variable: Sollya's `3b-2` is 3/4, or 3b - 2.
So a `Literal` says which name it may hide, and whether it is `likely` a number. `slips` weighs that against the
names in the rest of the text, and refuses what stays in doubt.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from flint import fmpq, fmpz

from exactcheb import limits
from exactcheb.algebra.rationals import rational_power
from exactcheb.errors import InputError
from exactcheb.formats.numerals import BINARY32, BINARY64, BinaryFormat, numeral_value


class Literal(NamedTuple):
    """`value` raises `InputError`, with the cause, if this is no rational number or is ambiguous."""

    text: str
    value: Callable[[], fmpq]
    hides: str = ""
    likely: bool = True


def _digits(digit: str) -> str:
    return rf"{digit}++(?:[_']{digit}++)*+"


_DIGITS, _HEX = _digits("[0-9]"), _digits("[0-9a-fA-F]")
_MANTISSA = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?+|\.{_DIGITS})"
_EXPONENT = rf"[-+]?{_DIGITS}"
_REAL = rf"{_MANTISSA}(?:[eE]{_EXPONENT})?+"
_INTEGER_SUFFIX = "[uU](?:ll|LL|[lLzZ]|wb|WB)?|(?:ll|LL|[lL]|wb|WB)[uU]?"
# A suffix is a whole word, and no function or array.
_ENDS = r"(?![\w(\[])"
_IMAGINARY_UNIT = f"(?:im|[ijIJ]){_ENDS}"
# Most texts need none of these patterns, and compiling them all would slow every start.
_compiled = cache(re.compile)


def literal_at(text: str, at: int) -> Literal:
    """Return the numeral that begins here, with a digit or with a point and a digit."""
    literal = next(read(match) for pattern, read in _SPELLINGS if (match := _compiled(pattern).match(text, at)))
    if unit := _compiled(_IMAGINARY_UNIT).match(text, at + len(literal.text)):
        return Literal(
            literal.text + unit[0], _refusal("it is imaginary, and only real numbers are read"), unit[0], False
        )
    return literal


def _refusal(cause: str) -> Callable[[], fmpq]:
    def refuse() -> fmpq:
        raise InputError(cause)

    return refuse


def _exact(numeral: str) -> fmpq:
    """Read a decimal, whose digits may be grouped."""
    if numeral.count("_") == 1 and re.search("_[0-9]{1,2}$", numeral):
        raise InputError("its end may be digits, a kind of Fortran or a base of Sollya: write it without '_'")
    numeral = re.sub("[_']", "", numeral)
    if re.fullmatch("0++[1-7][0-7]+", numeral):
        raise InputError("with a leading 0 it is octal in C, and decimal elsewhere: leave the 0 out, or write 0o17")
    return numeral_value(numeral)


def _rounded(value: fmpq, binary: BinaryFormat) -> fmpq:
    if (nearest := binary.nearest(value)) is None:
        raise InputError(f"it overflows {binary.name}")
    return nearest


def _in_any_format(value: fmpq, narrowest: BinaryFormat) -> fmpq:
    if narrowest.nearest(value) != value:
        raise InputError("its rounding depends on the platform or on a declaration: leave out the suffix")
    return value


def _with_suffix(value: fmpq, suffix: str) -> fmpq:
    """A suffix that names a binary format rounds to it, as the compiler does."""
    if binary := _FORMATS.get(suffix.lower()):
        return _rounded(value, binary)
    return _in_any_format(value, BINARY64 if suffix in ("l", "L") else BINARY32) if suffix else value


_FORMATS = {"f": BINARY32, "real32": BINARY32, "c_float": BINARY32} | dict.fromkeys(
    ["d", "real64", "c_double"], BINARY64
)


def _hexadecimal_float(match: re.Match[str]) -> Literal:
    return Literal(match[0], lambda: _with_suffix(numeral_value(re.sub("[_']", "", match[1])), match[2] or ""))


def _in_radix(match: re.Match[str]) -> Literal:
    def value() -> fmpq:
        numeral = re.sub("[_']", "", match[1])
        if match[2] and not re.fullmatch(f"{_INTEGER_SUFFIX}|u(?:8|16|32|64)", match[2]):
            raise InputError("its last letters are neither digits nor an unsigned suffix: put '*' before a variable")
        if re.fullmatch(r"0[xX]\w{16}", numeral) and not match[2]:
            raise InputError("it is an integer in C, and the bits of a double in Sollya: write it as in 0x1.8p-3")
        limits.DIGITS.enforce(len(numeral))
        return numeral_value(numeral) if numeral[1] in "xX" else fmpq(int(numeral, 0))

    hides = match[0][1:] if match[0][2:].removeprefix("_").isdigit() else ""  # 0*x1 or 0*x_1
    return Literal(match[0], value, hides, "_" not in hides)


def _in_base(match: re.Match[str]) -> Literal:
    def value() -> fmpq:
        base, (whole, _, fraction) = int(match[1]), match[2].partition(".")
        if not 2 <= base <= 36 or any(int(digit, 36) >= base for digit in whole + fraction) or len(match[2]) > 4000:
            raise InputError(f"these are not up to 4,000 digits in a base {base} between 2 and 36")
        return int(whole + fraction, base) * rational_power(fmpq(base), int(fmpz(match[3] or "0")) - len(fraction))

    return Literal(match[0], value)


def _mathematica(match: re.Match[str]) -> Literal:
    """A mark of precision says how many digits to trust, and does not change them."""
    return Literal(match[0], lambda: _exact(f"{match[1]}e{match[2] or 0}"))


def _lettered_exponent(match: re.Match[str]) -> Literal:
    mantissa, letter, exponent = match.groups()
    kind, has_point, is_signed = letter.lower(), "." in mantissa, not exponent[0].isdigit()

    def value() -> fmpq:
        if kind == "b":
            if has_point:
                raise InputError("Sollya's MbE takes a whole number M")
            limits.DIGITS.enforce(len(exponent))
            return _exact(mantissa + "e0") * rational_power(fmpq(2), int(fmpz(exponent.removeprefix("+"))))
        if kind == "f" and has_point and (is_signed or exponent in ("16", "32", "64", "128")):
            raise InputError("C and Julia read it differently: put spaces round a sign, or write the exponent with e")
        return _with_suffix(_exact(f"{mantissa}e{exponent}"), kind)

    # Nobody writes the product 1b, and few a long one.
    likely = {"b": not has_point and ((mantissa == "1" and is_signed) or len(mantissa) > 5), "q": False}
    hides = letter if is_signed else letter + exponent
    return Literal(match[0], value, hides, likely.get(kind, has_point or mantissa == "1"))


def _fortran_kind(match: re.Match[str]) -> Literal:
    return Literal(
        match[0], lambda: _with_suffix(_exact(match[1]), match[2]) if _is_real(match[1]) else _exact(match[1])
    )


def _is_real(numeral: str) -> bool:
    return bool(re.search("[.eE]", numeral))


def _is_raised(match: re.Match[str]) -> bool:
    """C has no powers."""
    return match.string.startswith(("^", "**", ".^"), match.end())


def _integer_suffix(match: re.Match[str]) -> Literal:
    if len(match[2]) == 1 and _is_raised(match):
        return Literal(match[1], lambda: _exact(match[1]))
    return Literal(match[0], lambda: _exact(match[1]), match[2], len(match[2]) > 1 and "l" in match[2].lower())


def _float_suffix(match: re.Match[str]) -> Literal:
    likely = _is_real(match[1]) and not _is_raised(match)
    return Literal(match[0], lambda: _with_suffix(_exact(match[1]), match[2]), match[2], likely)


def _spaced_exponent(match: re.Match[str]) -> Literal:
    return Literal(match[0], _refusal("write an exponent without a space, as in 1.5e-3, and a product with '*'"))


def _decimal(match: re.Match[str]) -> Literal:
    if match.string.startswith("*^", match.end()):
        return Literal(match[0] + "*^", _refusal("it has two exponents"))
    hidden = re.search("[eE][0-9]*", match[0])
    return Literal(match[0], lambda: _exact(match[0]), hidden[0] if hidden else "")


_SPELLINGS: list[tuple[str, Callable[[re.Match[str]], Literal]]] = [
    (
        rf"(0[xX](?:{_HEX}(?:\.(?:{_HEX})?)?|\.{_HEX})[pP]{_EXPONENT})(?:([fFlL](?:[0-9]++x?)?){_ENDS})?",
        _hexadecimal_float,
    ),
    (rf"(0[xX]_?{_HEX}(?:\.{_HEX})?|0[bB]_?{_digits('[01]')}|0[oO]_?{_digits('[0-7]')})(\w*+)", _in_radix),
    (r"([0-9]{1,9}+)\^\^([0-9a-zA-Z]++\.?[0-9a-zA-Z]*+)(?:`++[0-9.]*+)?(?:\*\^\+?(-?[0-9]{1,99}+))?", _in_base),
    (rf"({_MANTISSA})(?=`|\*\^[-+]?[0-9])(?:`++[0-9.]*+)?(?:\*\^({_EXPONENT}))?", _mathematica),
    (rf"({_MANTISSA})([bBdDfqQ])([-+]?[0-9]++)(?!\.\w)", _lettered_exponent),
    (rf"({_REAL})_([A-Za-z]\w*+)", _fortran_kind),
    (rf"({_DIGITS})({_INTEGER_SUFFIX}){_ENDS}", _integer_suffix),
    (rf"({_REAL})([fFlL](?:(?:16|32|64|128)x?)?){_ENDS}", _float_suffix),
    (rf"{_MANTISSA} ++[eE][-+][0-9]++", _spaced_exponent),
    (_REAL, _decimal),
]
