"""Holds the figures of the README and the manual to the tables of the reference run.

Usage: figures.py [--fix] SOURCE. docs/architecture.md says how a page cites a figure.
"""
import re
import sys
from pathlib import Path
from typing import Iterator

NUMBER = r"[−-]?\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?"
UNIT = "[mnµ]?s|seconds|minutes|hours|[kMG]B|times|%"
MEASURED = re.compile(rf"(?<![\w.]){NUMBER} ?(?:{UNIT})(?!\w)")
CITATION = re.compile(r"(?<![\w\]])\[([^\[\]]+)\]\[([\w-]+)\]")
SOURCE = re.compile(r'^\[([\w-]+)\]: (\S+) "(.+) -> (.+?)(?: #(\d))?"$', re.M)
COPY = re.compile(r"^<!-- (\S+\.md) -->\n((?:\|.*\n)*)", re.M)
CODE = re.compile(r"^```.*?^```|^    [^\n]*|`[^`\n]*`", re.M | re.S)


def table_of(path: Path) -> str:
    return "".join(line for line in path.read_text().splitlines(True) if line.startswith("|"))


def cell_of(path: Path, keys: str, heading: str) -> str:
    """A cell is known by its text, with or without its detail. An empty one repeats that above."""
    head, _, *rows = [[cell.strip().replace("**", "").replace("\\", "")
                       for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                      for line in table_of(path).splitlines()]
    for above, row in zip(rows, rows[1:]):
        row[0] = row[0] or above[0]

    def names(cell: str) -> tuple[str, str]:
        return cell, cell.split(" (")[0]

    def has(row: list[str], key: str) -> bool:
        return any(key in (*names(cell), f"{title}={cell}") for title, cell in zip(head, row))

    found = [row[place] for row in rows for place, cell in enumerate(head)
             if heading in names(cell) and all(has(row, key) for key in keys.split(" | "))]
    if len(found) != 1:
        raise LookupError(f"{path.name} has {len(found)} cells for '{keys} -> {heading}'")
    return found[0]


def value_of(numeral: str) -> float:
    return float(numeral.replace("−", "-").replace(",", ""))


def agrees(shown: str, recorded: str) -> bool:
    """A number may be rounded to two digits or more."""
    if not (re.fullmatch(NUMBER, shown) and re.fullmatch(NUMBER, recorded)):
        return shown == recorded
    return any(value_of(shown) == float(f"{value_of(recorded):.{digits}g}")
               for digits in range(2, 16))


def mended(page: Path) -> str:
    """The page with the reference run's figures and tables in the place of any that differ."""
    text = page.read_text()
    recorded = {}
    for name, path, keys, heading, place in SOURCE.findall(text):
        cell = cell_of(page.parent / path, keys, heading)
        is_number = place or re.match(NUMBER, cell)
        recorded[name] = (re.findall(NUMBER, cell)[int(place or 1) - 1] if is_number
                          else cell.split(" (")[0])

    def cite(match: re.Match[str]) -> str:
        shown, name = match.groups()
        if any(code.start() < match.start() < code.end() for code in CODE.finditer(text)):
            return match[0]
        if name not in recorded:
            raise LookupError(f"[{name}] has no source")
        return match[0] if agrees(shown, recorded[name]) else f"[{recorded[name]}][{name}]"

    return COPY.sub(lambda match: f"<!-- {match[1]} -->\n{table_of(page.parent / match[1])}",
                    CITATION.sub(cite, text))


def uncited(page: Path, constants: list[str]) -> Iterator[str]:
    text = page.read_text()
    for cited in COPY, SOURCE, CODE, CITATION:
        text = cited.sub("X", text)
    text = " ".join(text.split())
    for constant in constants:
        if constant not in text:
            yield f"it no longer has the constant '{constant}'"
        text = text.replace(constant, "X")
    for match in MEASURED.finditer(text):
        yield f"a figure without a source: {text[max(match.start() - 30, 0):match.end() + 20]}"


def faults(source: Path, page: Path, fix: bool) -> Iterator[str]:
    listed = (source / "tests/build/constants.txt").read_text().splitlines()
    yield from uncited(page, [line.split(": ", 1)[1] for line in listed
                              if line.startswith(f"{page.name}: ")])
    try:
        right = mended(page)
    except (LookupError, OSError) as fault:
        yield str(fault)
        return
    if fix:
        page.write_text(right)
    elif right != page.read_text():
        lines = [line for line in right.splitlines() if line not in page.read_text().splitlines()]
        yield "\n    ".join(["it disagrees with the reference run, which gives:", *lines])


def main(arguments: list[str]) -> int:
    source = Path(arguments[-1])
    found = [f"{page.relative_to(source)}: {fault}"
             for page in [source / "README.md", *sorted(source.glob("docs/*.md"))]
             for fault in faults(source, page, "--fix" in arguments)]
    print(*found, sep="\n", end="\n" * bool(found))
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
