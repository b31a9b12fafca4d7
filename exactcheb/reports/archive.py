"""The folder that `reproduce --out` writes: certificates, tables and the paper's three figures."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from exactcheb import files, formats
from exactcheb.api.bounds import Bound
from exactcheb.errors import InputError
from exactcheb.reports import canvas, listings, paper, plots
from exactcheb.reports.reproduction import TABLE_1, Entry

_CERTIFICATES = "certificates"


def prepare(name: str) -> Path:
    """Create the folder, or raise now the error that writing would raise after the work."""
    if not name:
        raise InputError("--out is empty, but must name a folder")
    folder = Path(name)
    try:
        (folder / _CERTIFICATES).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot create the folder {error.filename!r}: {str(error.strerror).lower()}") from None
    files.require_writable(folder / f"{TABLE_1}.csv")
    return folder


def write_results(folder: Path, entries: Sequence[Entry]) -> None:
    for entry in entries:
        if entry.source is not None:
            entry.source.certificate.save(folder / _CERTIFICATES / listings.certificate_name(entry))
    for name, text in listings.files(entries):
        files.write_file(folder / name, text.encode())


def write_figures(folder: Path, entries: Sequence[Entry]) -> None:
    from exactcheb.reports import figures

    def bounds(function: str) -> list[Bound]:
        return [entry.source for entry in entries if entry.function == function and isinstance(entry.source, Bound)]

    motzkin = [each for each in bounds("motzkin") if each.method == "schmudgen" and each.r in paper.FIGURE_1_ORDERS]
    panels = {
        paper.TITLES[function]: [each for each in bounds(function) if each.r in column]
        for function, column in paper.TABLE_2.items()
    }
    problem = formats.read_problem("motzkin")
    drawings = {
        partial(figures.densities, results=motzkin, box=problem.box, axes=(0, 1)): plots.title(problem),
        partial(figures.delta, orders=paper.FIGURE_2_ORDERS, centre=Fraction(0), as_printed=True): None,
        partial(figures.comparisons, panels=panels): None,
    }
    for number, (drawing, title) in enumerate(drawings.items(), 1):
        for extension in ("pdf", "png"):
            files.write_file(folder / f"figure{number}.{extension}", canvas.rendered(drawing, extension, title))
