import csv
import sys
from fractions import Fraction

import pytest

from exactcheb import verify
from exactcheb.reports import paper, reproduction


@pytest.fixture
def short_tables(monkeypatch):
    """Keep r = 6 and 8 of each column, to test the command without the whole computation."""
    for table in (paper.TABLE_1, paper.TABLE_2):
        for function, column in table.items():
            monkeypatch.setitem(table, function, {r: text for r, text in column.items() if r <= 8})


def test_the_whole_paper(run, tmp_path):
    folder = tmp_path / "new" / "paper"
    outcome = run("reproduce", "--json", "--out", folder)
    counts, entries = outcome.json["counts"], outcome.json["entries"]
    assert (outcome.code, outcome.err, len(entries)) == (0, "", reproduction.entry_count())
    assert counts["table1"] == {"agrees": 150, "truncated": 0, "differs": 0, "undecided": 0}
    assert counts["table2"] == {"agrees": 53, "truncated": 14, "differs": 5, "undecided": 0}
    assert {(entry["function"], entry["quantity"]) for entry in entries if entry["verdict"] == "differs"} == {
        ("booth", "r = 38"),
        *((function, "r = 40") for function in paper.TABLE_2),
        ("motzkin", "C_f"),
        *((function, "range to") for function in paper.RANGES if function != "matyas"),
        ("styblinski-tang:2", "range from"),
    }
    assert [entry["verdict"] for entry in entries if entry["quantity"] == "expansion"] == ["agrees"] * 8

    for part in counts:
        rows = list(csv.DictReader((folder / f"{part}.csv").read_text().splitlines()))
        for row, entry in zip(rows, (entry for entry in entries if entry["part"] == part), strict=True):
            assert (row["printed"], row["verdict"]) == (entry["printed"], entry["verdict"])
            if entry["lower"] is not None:
                assert Fraction(row["lower"]) <= Fraction(entry["lower"])
                assert Fraction(entry["upper"]) <= Fraction(row["upper"])
    latex = (folder / "table2.tex").read_text()
    assert (latex.count(r"^\dagger"), latex.count(r"^\ast")) == (14, 5)
    assert r"38 & $9.9934$\rlap{$^\ast$} & $11.0441$ & " in latex
    assert r"C\_f" in (folder / "constants.tex").read_text()
    assert len(list(folder.glob("figure[123].p[dn][fg]"))) == 6
    certificates = sorted((folder / "certificates").iterdir())
    assert len(certificates) == 150 + 72 + 20
    assert all(map(verify, certificates[::7]))


def test_verdicts_follow_the_printed_values(run, short_tables):
    paper.TABLE_1["booth"].update({6: "145.3634", 8: "118.0553"})
    outcome = run("reproduce", "--jobs", 1)
    assert outcome.code == 0
    assert "Table 1, the bounds f^(r): agrees 12, truncated 1, differs 1\n" in outcome.out


def test_an_undecided_value_exits_with_3(run, short_tables, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    paper.TABLE_1["booth"][6] = "145." + "3" * 60
    outcome = run("reproduce", "--out", tmp_path)
    assert outcome.code == 3
    assert "agrees 13, undecided 1" in outcome.out
    assert "6 & $[145.3633" in (tmp_path / "table1.tex").read_text()


def test_without_Matplotlib_only_the_figures_are_skipped(run, short_tables, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = run("reproduce", "--out", tmp_path)
    assert outcome.code == 0
    assert "figures were skipped" in outcome.err
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".tex", ""}
    assert verify(tmp_path / "certificates" / "styblinski-tang-3-schmudgen-r8.json")


def test_a_folder_that_cannot_be_made_is_refused(run, tmp_path):
    (tmp_path / "file").touch()
    for name, cause in [(tmp_path / "file", "cannot create the folder"), ("", "--out is empty")]:
        outcome = run("reproduce", "--out", name)
        assert (outcome.code, outcome.out) == (2, "")
        assert cause in outcome.err
