"""From typed content to a certificate's JSON. Nothing relies on this: the checker reads the text back.

A claim about a box is written in version 1, so that copies of the second checker already sent out can read it.
"""

from exactcheb.certificate.claims import FORMAT, BoxContent, Content
from exactcheb.certificate.writing import version_1, version_2
from exactcheb.certificate.writing.layout import laid_out


def certificate_text(content: Content) -> str:
    """Return the file's text, in ASCII."""
    record = version_1.record(content) if isinstance(content, BoxContent) else version_2.record(content)
    return "".join([*laid_out({"format": FORMAT, **record}, ""), "\n"])
