"""The second checker as one file, joined from its modules."""

import ast
from collections import defaultdict
from importlib import resources

from exactcheb import referee

# Python exits with 1 after an error, and that would read as "invalid".
_BEGINNING = """import sys

if sys.version_info < (3, 9):
    sys.stderr.write("NOT CHECKED: this checker needs Python 3.9 or later\\n")
    sys.exit(2)
"""
_ENDING = """if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (OSError, UnicodeError):  # The verdict could not be printed.
        sys.exit(2)
"""


def joined() -> str:
    """Gather the imports of the standard library at the top, and make a heading of each module's docstring."""
    modules: set[str] = set()
    names: defaultdict[str, set[str]] = defaultdict(set)
    sections = []
    for part in referee.PARTS:
        source = resources.files(referee).joinpath(f"{part}.py").read_text("utf-8")
        tree = ast.parse(source)
        imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        for node in imports:
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif node.module and not node.module.startswith(referee.__name__):
                names[node.module].update(alias.name for alias in node.names)
        body = "\n".join(source.splitlines()[imports[-1].end_lineno :])
        sections.append(f"# ---- {ast.get_docstring(tree)}\n{body}")
    head = [_BEGINNING, *(f"import {module}" for module in sorted(modules - {"sys"}))]
    head += [f"from {module} import {', '.join(sorted(names[module]))}" for module in sorted(names)]
    return "\n\n\n".join([f'"""{referee.__doc__}"""\n\n' + "\n".join(head), *sections, _ENDING])
