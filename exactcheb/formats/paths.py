"""Whether a string is a problem, the name of a file, or a mistyped name of one."""

import os
import re

from exactcheb import files
from exactcheb.errors import InputError
from exactcheb.formats.text import catalogue
from exactcheb.formats.text.slips import close_built_in
from exactcheb.problem.names import is_word

# Text that was probably meant as the name of a file, if it is not a polynomial.
_PATH = re.compile(
    r"(?:[A-Za-z]:[/\\]|~|\.{0,2}/|\.{1,2}\\).*|[\w ./\\()-]*[\w)]\.[A-Za-z]\w{0,8}"
    r"|.*\.(?i:txt|csv|npy|fpcore|smt2|nl|json)"
)
_WORDS_AND_SLASHES = re.compile(r"[A-Za-z][\w-]{2,}(?:/[\w-]*)+")


def is_file(text: str) -> bool:
    if text == "-":
        return True
    if len(text) > 4096:
        return False
    is_built_in = re.fullmatch(catalogue.PATTERN, text)
    if os.path.isdir(text):  # Reading it will say so, unless it is plainly something else.
        return not is_built_in and not re.fullmatch(r"[^\W\d]?[0-9]*", text)
    if is_built_in and os.path.exists(text):
        raise InputError(
            f"{text} is both a built-in problem and a file here: write ./{text} for the file, ({text}) for the built-in"
        )
    return os.path.exists(text)


def is_mistyped_file(text: str) -> bool:
    """Decide whether text that would pass for a polynomial is more likely the name of a missing file."""
    if len(text) > 1000 or re.fullmatch(catalogue.PATTERN, text):
        return False
    if _WORDS_AND_SLASHES.fullmatch(text):
        return os.path.isdir(text.partition("/")[0])
    words = text.split("-")
    if not re.fullmatch(r"[A-Za-z][\w-]{3,}", text) or not is_word(words[0]) or close_built_in(text):
        return False
    hyphenated = len(words) > 1 and all(word.isalpha() and is_word(word) for word in words)
    return (hyphenated and max(map(len, words)) > 3) or files.similar_file(text) is not None


def is_like_path(text: str) -> bool:
    return len(text) < 1000 and bool(_PATH.fullmatch(text) or _WORDS_AND_SLASHES.fullmatch(text))


def as_missing_file(text: str, error: InputError) -> InputError:
    """Return the complaint about a text that failed as a polynomial, which may be that no file has this name."""
    if not is_like_path(text):
        return error
    missing = files.missing_file(text)
    return missing if _PATH.fullmatch(text) else InputError(f"{missing}; and as a polynomial, {error}")
