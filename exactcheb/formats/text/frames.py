"""What stands round a list of numbers: titles, a declaration, quotes. It is removed, and must agree with the list."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactcheb.formats.source import Source
from exactcheb.formats.text import slips
from exactcheb.formats.text.declarations import refuse_whole_quotient
from exactcheb.problem.names import RESERVED

_COMMENTS = r"(?:\s*+(?:[#%]|//).*+)*+\s*+"
# What stands before the bracket of an array: `p =`, `static const double c[] =`, `np.array`.
_WRAPPER = re.compile(
    rf"{_COMMENTS}((?:[^\W\d][\w ]*+(?:\[\w*+\])*+ *+(?::=|=|<-))?\s*+(?:(?:np\.|numpy\.)?array|c(?=\())?)\s*+[\[({{]"
)
_HEADER = re.compile(rf'{_COMMENTS}(?P<cells>(?:"?[^\W\d][^\n,;\t"]*+"?[,;\t]*+ *+)++)\n(?! *+\n)')
# A title must not be a first coefficient that is missing, mistyped or symbolic.
_TITLE = re.compile(r"(?![OoIl][0-9]|(?:e|NA|(?i:none|null|nil|missing))$)[^\W\d](?:[\w ]|-(?=[a-z]{2}))*+")
# Excel's #N/A and its ### for a narrow column, and Microsoft C's 1.#INF.
_FAILED_CELL = re.compile(
    r'#[¡¿]?[A-Z][A-Z/0-9_]++[!?]?(?=[,;\t"]| *+$)|(?<=[0-9]\.)#[A-Z]++'
    r"|(?<=[0-9][\n,;\t])###++(?=[,;\t]|\n[-+.0-9]|\n?\Z)|\A###++(?=[,;\t\n][-+.0-9])",
    re.MULTILINE,
)


class Frame(NamedTuple):
    """The `text` has spaces for the frame, so that offsets hold. `sizes` are those of `double c[2][3]`."""

    text: str
    titles: list[str]
    sizes: list[str]


def remove(source: Source) -> Frame:
    text = re.sub(r"\Asep=.(?=\n)", "     ", source.text)  # Excel's line that names the separator
    titles, sizes = [], []
    if failed := _FAILED_CELL.search(text):
        raise source.error(failed.start(), f"{failed[0]} is a spreadsheet's error, and no number or comment")
    if wrapper := _WRAPPER.match(text):
        text, sizes = _blanked(text, *wrapper.span(1)), re.findall(r"\[(\w*)\]", wrapper[1])
        text = re.sub(r"// *+[^\W\d].*", lambda comment: " " * len(comment[0]), text)
        with source.at(None):
            refuse_whole_quotient(re.sub(r"(?s)/\*.*?\*/", "", text) if sizes else "")
    elif header := _HEADER.match(text):
        cells = [cell.strip() for cell in re.split(r'[,;\t"]', header["cells"]) if cell.strip()]
        if all(map(_is_title, cells)):
            text, titles = _blanked(text, *header.span("cells")), cells
    if spaced := re.search("[0-9][\xa0\u2009\u202f][0-9]", text):
        raise source.error(spaced.start(), "this space may part thousands or entries: leave it out, or use a comma")
    # Quotes round a cell, Sollya's [| |], and MATLAB's transposition of a row.
    text = re.sub(r'"([^",;\s]++)"', r" \1 ", text).replace("[|", "[ ").replace("|]", " ]")
    text = re.sub(r"\A([^;\n]*\])(\.?')(?=[;\s]*\Z)", lambda match: match[1] + " " * len(match[2]), text)
    return Frame(text, titles, sizes)


def _blanked(text: str, start: int, stop: int) -> str:
    return text[:start] + re.sub(".", " ", text[start:stop]) + text[stop:]


def _is_title(cell: str) -> bool:
    is_value = cell.lower() in RESERVED - {"min", "max"} or slips.is_foreign_constant(cell)
    return bool(_TITLE.fullmatch(cell)) and not is_value


def require_sizes(source: Source, sizes: Sequence[str], found: object) -> None:
    """C fills up a short list with zeros, and folds a flat one into rows."""
    for size in sizes:
        if not isinstance(found, list) or (size.isdecimal() and size != str(len(found))):
            raise source.error(None, "the list does not have the sizes that its declaration gives")
        found = found[0]


def require_agreement(
    source: Source, titles: Sequence[str], rows: Sequence[Sequence[object]], descending: bool
) -> None:
    """Refuse a table whose titles or first column may give the coefficients other degrees than their places do."""
    if len(rows) > 1 and len(rows[0]) > 1 and (titles or _may_list_degrees(rows)):
        raise source.error(
            None,
            "this may be a table that gives each coefficient its degree, or a matrix for two variables: "
            "keep only the column of coefficients, or write the matrix as [[1, 2], [3, 4]]",
        )
    numbers = [number for title in titles for number in re.findall("[0-9]+", title)[-1:]]
    degrees = [str(k) for k in range(len(rows[0]))][:: -1 if descending else 1]
    if len(titles) > 1 and numbers and numbers != degrees:
        raise source.error(None, "the titles do not number the coefficients by the degrees that this basis gives them")


def _may_list_degrees(rows: Sequence[Sequence[object]]) -> bool:
    pairs = [(row[0], row[-1]) for row in rows if len(row) == 2]
    degrees = [first for first, _ in pairs if isinstance(first, fmpq) and first.q == 1 and first >= 0]
    is_monotone = len(degrees) == len(rows) and {(a < b) - (a > b) for a, b in pairwise(degrees)} in ({1}, {-1})
    is_whole = all(isinstance(last, fmpq) and last.q == 1 for _, last in pairs)
    return is_monotone and (len(rows) > 2 or not is_whole or 0 in degrees)
