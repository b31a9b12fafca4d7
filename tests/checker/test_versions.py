"""A rule belongs to the versions from its own on, for the writer and for the reader."""

import json

import pytest

from exactcheb import verify
from exactcheb.certificate import reading, steps, syntax, writing
from tests.checker.documents import SAMPLES


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_what_is_read_is_written_again(path):
    assert json.loads(writing.certificate_text(reading.read(path.read_bytes()))) == json.loads(path.read_bytes())


def test_the_writer_takes_the_oldest_version_that_has_its_rules(monkeypatch):
    monkeypatch.setattr(syntax, "VERSIONS", (1, 2))
    monkeypatch.setattr(steps.Factor, "since", 2)
    samples = {path.stem: path.read_text() for path in SAMPLES}
    assert '"factor", and must be one of' in verify(samples["factor"]).reason
    content = reading.read(samples["factor"].replace('"version": 1', '"version": 2'))
    assert '"version": 2' in writing.certificate_text(content) and verify(writing.certificate_text(content))
    assert '"version": 1' in writing.certificate_text(reading.read(samples["squares"]))
