"""The readers, with their options as keywords."""

from exactcheb import formats


def read_problem(source, **options):
    return formats.read_problem(source, formats.Reading(**options))


def read_claim(source, *, within=None, **options):
    return formats.read_question(source, formats.Reading(**options), within=within).claim
