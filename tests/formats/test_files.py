import io
import os
import stat
import sys
from pathlib import Path

import pytest

from exactcheb import limits
from exactcheb.errors import InputError, LimitError
from exactcheb.files import read_bytes, require_writable, write_file
from tests.formats.reading import read_problem

TEXT = "# café\n\n3·x² – 1\nx in\xa0[0, 2]\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(problem, encoding, newline):
    Path("p.txt").write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert problem("p.txt") == problem(Path("p.txt")) == "3*x^2 - 1 | x [0, 2]"


@pytest.mark.parametrize(("comment", "encoding"), [("задача", "cp1251"), ("問題の表", "cp932")])
def test_any_code_page_in_a_comment(problem, comment, encoding):
    Path("p").write_bytes(f"x # {comment}\n + 1".encode(encoding))
    assert problem("p") == "x + 1 | x"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("2*π".encode("cp1253"), "line 1, column 3: .*UTF-8"),
        ("x²".encode("cp437"), "UTF-8"),
        (b"PK\3\4\0\0\0", "not a text file"),
        ("x + 1".encode("utf-16")[:-1], "damaged"),
        (b"", "empty"),
    ],
)
def test_unreadable_content(data, cause):
    Path("p.txt").write_bytes(data)
    with pytest.raises(InputError, match=rf"^p\.txt.*{cause}"):
        read_problem("p.txt")


def test_standard_input(problem, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("x²".encode("utf-16"))))
    assert problem("-") == "x^2 | x"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("quartic.tx", "did you mean 'quartic.txt'"),
        ("quartic", "did you mean 'quartic.txt'"),
        ("a/b.txt", "no such file"),
        ("./x", "no such file"),
        (r"C:\data\p", "no such file"),
        ("my-problem", "no such file"),
        ("data/1", "no such file"),
        ("other/file", "no such file"),
        (Path("x"), "no such file"),
        ("data", "folder"),
        ("booth", "both a built-in problem and a file"),
    ],
)
def test_mistyped_file(source, cause):
    Path("quartic.txt").write_text("x^4")
    Path("booth").write_text("x")
    Path("data").mkdir()
    with pytest.raises(InputError, match=cause):
        read_problem(source)


def test_polynomials_that_resemble_files(problem):
    Path("x").mkdir()
    Path("matyas").mkdir()
    assert [problem(text) for text in ("x", "x/2", "speed", "x-y")] == [
        "x | x",
        "1/2*x | x",
        "speed | speed",
        "x - y | x, y",
    ]
    assert read_problem("matyas").box.variables == ("x1", "x2")


def test_size_is_checked_before_reading():
    with open("large", "wb") as file:
        file.truncate(limits.FILE_BYTES.most + 1)
    with pytest.raises(LimitError, match=f"{limits.FILE_BYTES.most + 1:,}"):
        read_bytes("large")


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    write_file("out", b"old")
    require_writable("out")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot write 'out': no space left"):
        write_file("out", b"new")
    assert os.listdir() == ["out"]
    assert read_bytes("out") == b"old"


@pytest.mark.parametrize(
    ("path", "cause"), [(".", "folder"), ("new/", "folder"), ("no/out", "does not exist"), ("a\0", "null")]
)
def test_unwritable_path(path, cause):
    for action in (require_writable, lambda path: write_file(path, b"")):
        with pytest.raises(InputError, match=cause):
            action(path)


@posix
def test_permissions_and_links_are_kept():
    Path("ordinary").touch()
    write_file("target", b"")
    assert os.stat("target").st_mode == os.stat("ordinary").st_mode
    os.chmod("target", 0o600)
    os.symlink("target", "link")
    write_file("link", b"new")
    assert os.path.islink("link")
    assert (read_bytes("target"), stat.S_IMODE(os.stat("target").st_mode)) == (b"new", 0o600)


@posix
@pytest.mark.parametrize("path", ["/dev/stdout", "-"])
def test_standard_output_is_written_in_place(capfd, path):
    print("before")
    require_writable(path)
    write_file(path, b"data")
    assert capfd.readouterr().out == "before\ndata"
