"""The command `reproduce`."""

from exactcheb.cli.options import Commands, Options, add_command, add_json
from exactcheb.cli.output import Exit, complain, print_json, with_progress
from exactcheb.cli.workers import add_workers, workers


def register(commands: Commands) -> None:
    command = add_command(commands, "reproduce", "certify the paper's tables, beside what it prints", run_reproduce)
    command.add_argument("--out", metavar="DIR", help="write the certificates, tables and figures to this folder")
    add_json(command)
    add_workers(command)


def run_reproduce(options: Options) -> Exit:
    from exactcheb.reports import archive, canvas, listings, reproduction

    with workers(options) as executor:
        folder = None if options.out is None else archive.prepare(options.out)
        entries = list(with_progress(reproduction.entries(executor), reproduction.entry_count(), "value"))
    if folder is not None:  # Before any output, so that `| head` cannot cut the files short.
        archive.write_results(folder, entries)
        if canvas.has_matplotlib():
            archive.write_figures(folder, entries)
        else:
            complain(f"the figures were skipped, since they need Matplotlib: {canvas.INSTALL}", Exit.CERTIFIED)
    if options.json:
        print_json(listings.record(entries))
    else:
        print(listings.text(entries))
    return Exit.UNDECIDED if any(entry.grade == "undecided" for entry in entries) else Exit.CERTIFIED
