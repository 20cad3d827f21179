"""The rows of results/reference, and the medians that the docs give of them."""

from __future__ import annotations

import csv
import gzip
import statistics
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "results/reference"
# Rows that agree in these are repetitions of one case on one platform.
CASE_COLUMNS = (
    *("algorithm", "schedule", "kernel", "order", "graph", "ids", "start", "seed", "services", "parameters", "delay"),
    *("ranks", "latency", "superstep", "check_every", "backend", "compiler", "threads"),
)


class Disagreement(Exception):
    """The recorded run does not support what the docs say."""


@dataclass(frozen=True)
class Runs:
    rows: list[dict[str, str]]

    def where(self, **wanted: object) -> Runs:
        rows = [row for row in self.rows if all(row[column] == str(value) for column, value in wanted.items())]
        if not rows:
            raise Disagreement(f"the suite {self.rows[0]['suite']} has no row with {wanted}")
        return Runs(rows)

    def values(self, column: str) -> list[str]:
        """The distinct ones, in the order of the file."""
        return list(dict.fromkeys(row[column] for row in self.rows))

    def split(self, *columns: str) -> list[Runs]:
        groups: dict[tuple[str, ...], list[dict[str, str]]] = {}
        for row in self.rows:
            groups.setdefault(tuple(row[column] for column in columns), []).append(row)
        return [Runs(rows) for rows in groups.values()]

    def cases(self) -> list[Runs]:
        return self.split(*CASE_COLUMNS)

    def median(self, column: str) -> float:
        if len(self.cases()) > 1:
            raise Disagreement(f"a median would pool several cases of the suite {self.rows[0]['suite']}")
        return statistics.median(float(row[column]) for row in self.rows)

    def ms(self) -> float:
        return 1000 * self.median("seconds")

    def best_ms(self) -> float:
        """Of the fastest case, as among several supersteps."""
        return min(case.ms() for case in self.cases())


def recorded_files() -> list[Path]:
    return sorted(REFERENCE.glob("*.csv*"))


@cache
def suite(name: str) -> Runs:
    files = list(REFERENCE.glob(f"{name}.csv*"))
    if len(files) != 1:
        raise Disagreement(f"results/reference must have one file for the suite {name}; ./run reference records it")
    with gzip.open(files[0], "rt") if files[0].suffix == ".gz" else files[0].open() as lines:
        return Runs(list(csv.DictReader(lines)))


def whole_run() -> Runs:
    """All rows. They must cover every bundled suite, be verified, and come from one commit on one machine."""
    names = {file.name.split(".")[0] for file in [*ROOT.glob("inputs/suites/*.yaml"), *recorded_files()]}
    runs = Runs([row for name in sorted(names) for row in suite(name).rows])
    for column in ("commit", "host", "device", "status"):
        if len(runs.values(column)) > 1:
            raise Disagreement(f"results/reference is not one run: its column {column} has {runs.values(column)}")
    return runs
