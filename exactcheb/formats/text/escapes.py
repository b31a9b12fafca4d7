"""Text inside LaTeX, with the signs that need escaping."""

import re

_ESCAPES = {sign: "\\" + sign for sign in "{}$&#_%"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_UNESCAPES = {escape: sign for sign, escape in _ESCAPES.items()}

ESCAPE = "|".join(map(re.escape, _UNESCAPES))


def latex_escape(text: str) -> str:
    r"""Return text that LaTeX prints as it stands.

    >>> print(latex_escape(r"50% of \x_1"))
    50\% of \textbackslash{}x\_1
    """
    return "".join(_ESCAPES.get(character, character) for character in text)


def latex_unescape(text: str) -> str:
    return re.sub(ESCAPE, lambda match: _UNESCAPES[match[0]], text)
