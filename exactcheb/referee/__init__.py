"""An independent checker of exactcheb's certificates, written from docs/certificates.md alone.

It imports only the standard library, and all its arithmetic is on integers and fractions.
"""

from exactcheb.referee.basics import Invalid, Unsupported
from exactcheb.referee.files import check, main

__all__ = ["Invalid", "Unsupported", "check", "main"]

# The modules that `exactcheb referee` joins into one file, each after those that it uses.
PARTS = (
    *("basics", "syntax", "polynomials", "pencils", "candidates", "jackson", "proofs", "claims"),
    *("sparse", "conditions", "problems", "cells", "refutations", "witnesses", "statements", "constrained"),
    "files",
)
