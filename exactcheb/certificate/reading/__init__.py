"""From a certificate's JSON to its typed content, by the reader of its version."""

from exactcheb.certificate import syntax
from exactcheb.certificate.claims import Content


def read(data: bytes | str) -> Content:
    """Raise `Invalid` if the syntax is broken, and `InputError` if this is no certificate or is past a limit."""
    _, version, *parts = syntax.fields(
        syntax.load(data), "the certificate", "format", "version", "problem", "claim", "evidence"
    )
    if version == 1:
        from exactcheb.certificate.reading import version_1

        return version_1.read(*parts)
    from exactcheb.certificate.reading import version_2

    return version_2.read(*parts)
