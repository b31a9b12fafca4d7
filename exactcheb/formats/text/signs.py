"""The spellings of each sign: ASCII, Unicode, LaTeX, MATLAB and Julia."""

import unicodedata

# One character for one, so that columns stay true.
FOLDED = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in [*range(0x1D434, 0x1D468), 0x210E, 0xB5]}
    | dict.fromkeys("−‐‑‒–—﹣", "-")
    | dict.fromkeys("·⋅∙×∗•\u2062", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys([*"\t\v\f\xa0\u202f\u205f\u2060\u2061\u3000\ufeff", *map(chr, range(0x2000, 0x200C))], " ")
)
SCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻₀₁₂₃₄₅₆₇₈₉", "0123456789+-0123456789")

_SIGNS = {
    "+": "+",
    "-": "-",
    "*": r"* .* \cdot \times \ast",
    "/": r"/ ./ \div",
    "//": "//",
    "^": "^ ** .^",
    "=": r"= := \coloneqq ≔",
    ",": ",",
    ";": ";",
    ":": r": \colon",
    "@": "@",
    "in": r"∈ \in",
    "and": r"& && ∧ \land \wedge",
    "or": r"|| ∨ \lor \vee",
    "not": r"¬ \neg \lnot",
    "=>": r"=> ⇒ ⟹ \implies \Rightarrow",
    "|": r"| \vert \lvert \rvert",
    "frac": r"\frac \tfrac \dfrac \cfrac",
}
_RELATIONS = {
    "<=": r"<= ≤ ≦ ⩽ \le \leq \leqq \leqslant",
    ">=": r">= ≥ ≧ ⩾ \ge \geq \geqq \geqslant",
    "<": r"< \lt",
    ">": r"> \gt",
    "==": "==",
    "!=": r"!= ≠ \ne \neq",
}
# The kind and the text of the token for each sign.
MEANINGS = (
    {sign: (kind, sign) for kind, signs in _SIGNS.items() for sign in signs.split()}
    | {sign: ("relation", relation) for relation, signs in _RELATIONS.items() for sign in signs.split()}
    | dict.fromkeys(("∀", r"\forall"), ("for", "all"))
    | {"√": ("function", "sqrt"), "∛": ("function", "cbrt")}
    | {sign: ("(", sign) for sign in ("(", "[", "{", r"\{")}
    | {sign: (")", sign) for sign in (")", "]", "}", r"\}")}
)
# Why each of these signs is refused.
FAULTS = {
    sign: message
    for signs, message in {
        r"∞ \infty": "infinity is not allowed: every number, and every side of the box, must be finite",
        "=<": "write an inequality with >= or <=",
        "-> → ↦": "write a function as 'f(x) = ...', or give its expression alone",
        r"... … ⋯ \dots \ldots \cdots \sum \prod ∑ ∏": "write out every term",
        r"± \pm": "± stands for two polynomials: choose one sign",
        "%": "'%' is not an operator; begin a comment with '#'",
        "!": "a factorial is read only of a whole number below 10000, as in 5!, and a negation is written 'not'",
        '" “ ”': "this quotation mark is never closed",
        "' ′ ‘ ’": "a name cannot hold a prime, unless the whole name stands in double quotes",
        "_": "a subscript must be a number or a word, as in x_1, x_{12} or x_max",
    }.items()
    for sign in signs.split()
}
