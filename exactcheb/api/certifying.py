"""From a search's proposal to a result. Every certified result of the package comes through here."""

from concurrent.futures import Executor
from typing import NamedTuple

from exactcheb.api.verification import Certificate, statements_of
from exactcheb.certificate.claims import Content
from exactcheb.certificate.syntax import Invalid
from exactcheb.certificate.writing import certificate_text
from exactcheb.checker.claims import check
from exactcheb.errors import UndecidedError


class Certified(NamedTuple):
    certificate: Certificate
    statement: str
    brief: str | None


def certify(proposal: Content, executor: Executor | None = None) -> Certified:
    """Write the certificate, and pass that text through the checker. The statement is of what the checker read."""
    text = certificate_text(proposal)
    try:
        return Certified(Certificate(text), *statements_of(check(text, executor)))
    except Invalid as failure:
        raise UndecidedError(f"the checker did not accept what the search proposed: {failure}") from None
