"""The names that SMT-LIB keeps for itself."""

# ruff: noqa: SIM905 (a list of words would take a line for each)

# The symbols of the theories Core and Reals, which no script may bind. Others, such as abs, it may define.
THEORY_SYMBOLS = frozenset("true false not and or xor => ite = distinct + - * / < <= > >=".split())
RESERVED_WORDS = frozenset(
    "_ ! as let exists forall match par lambda BINARY DECIMAL HEXADECIMAL NUMERAL STRING".split()
)

COMMAND = r"set-(?:logic|info|option)|(?:declare|define)-(?:fun|const|sort)|check-sat|assert"
