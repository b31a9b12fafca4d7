"""Stored certificates of version 2, each forged in one way. The tests of the second checker build many more."""

import json
from pathlib import Path

import pytest

from tests.checker.documents import changed

FOLDER = Path(__file__).parent / "samples" / "v2"
STEP, WITNESS = "evidence.refutation.", "evidence.witness."
MONOTONE = {"rule": "monotone", "axis": 0, "face": "lower"}


def sample(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


@pytest.mark.parametrize(
    ("name", "path", "value", "reason"),
    [
        ("strict", STEP + "0.products.1.0", "-1/4", "negative weight"),
        ("strict", "problem.box.0.0", "[", "too weak"),
        ("strict", "problem.box.0.3", "]", "too weak"),
        ("minimum", STEP + "0", MONOTONE, "must be one of"),
        ("infeasible", STEP + "-1", ..., "ends before"),
        ("region", WITNESS + "matrix", [["0"]], "singular"),
        ("region", WITNESS + "matrix", [["-1"]], "too weak"),
        ("region", WITNESS + "region.0", ["1", "1"], "too weak"),
        ("region", "problem.box.0.2", "1", "not in the box"),
        ("region", "problem.nodes.3.relation", "<=", "no equation|does not have"),
        ("touching", "problem.nodes.2.relation", "<", "too weak"),
        ("touching", "problem.box.0.1", "-1/1000", "too weak"),
        ("touching", STEP + "0.centre", ["2"], "outside its box"),
        ("touching", STEP + "0.facts.0.0", "-1", "negative weight"),
        ("touching", "problem.nodes.1.operator", "log", "defined and bounded"),
        ("touching", STEP + "1.products.0.1", [2], "with a function"),
        ("fails", WITNESS + "point", ["1/3"], "does not show"),
    ],
)
def test_forgeries(name, path, value, reason, accepted, rejected):
    accepted(sample(name))
    rejected(changed(sample(name), path, value), reason)


def test_a_case_cannot_be_added_unproved(rejected):
    document = sample("infeasible")
    (junction,) = (
        node
        for node in document["problem"]["nodes"]
        if "parts" in node and len(node["parts"]) == 2 and node["connective"] == "or"
    )
    junction["parts"].append(junction["parts"][0])
    rejected(document, "ends before|too weak|does not have|outside")
