"""Writes the docs' tables, findings and plots from results/reference. `./run docs` calls this."""

import argparse
import difflib
import re
import sys
from collections.abc import Callable

import findings
import tables
from pictures import PICTURES
from recorded import ROOT, Disagreement, whole_run

BLOCK = re.compile(r"(<!-- written by \./run docs: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)
PAGES: dict[str, dict[str, Callable[[], str]]] = {
    "README.md": {"findings": lambda: findings.headlines("docs/")},
    "docs/performance.md": {
        "findings": findings.headlines,
        "machine": tables.machine,
        "paper": tables.paper,
        "speed": tables.speed,
        "recovery": tables.recovery,
        "churn": tables.churn,
        "hubs": tables.hubs,
        "ranks": tables.ranks,
    },
    "docs/back-ends.md": {"back-ends": tables.back_ends},
    "docs/ranks.md": {"cluster": tables.cluster},
    "docs/staleness.md": {"staleness": tables.staleness},
}


def rewritten(page: str, text: str) -> str:
    writers = PAGES[page]
    if sorted(block[2] for block in BLOCK.finditer(text)) != sorted(writers):
        raise Disagreement(f"{page} must have one block for each of: {', '.join(writers)}")
    return BLOCK.sub(lambda block: f"{block[1]}{writers[block[2]]()}\n{block[3]}", text)


def update(only_checks: bool) -> list[str]:
    """Returns the disagreements that are left."""
    whole_run()
    faults: list[str] = []
    for page in PAGES:
        old = (ROOT / page).read_text()
        new = rewritten(page, old)
        if new != old and only_checks:
            faults += difflib.unified_diff(old.splitlines(), new.splitlines(), page, "the files", n=0, lineterm="")
        elif new != old:
            (ROOT / page).write_text(new)
    for picture in PICTURES:
        if not picture.is_current() and only_checks:
            faults.append(f"docs/images/{picture.name} was not drawn from today's {picture.rows.name}")
        elif not picture.is_current():
            picture.draw()
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run docs", description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing, and exit 1 if they disagree")
    try:
        if faults := update(parser.parse_args().check):
            sys.exit("\n".join([*faults, "The docs disagree with results/reference. ./run docs writes them again."]))
    except Disagreement as disagreement:
        sys.exit(str(disagreement))


if __name__ == "__main__":
    main()
