"""The plots in docs/images, which `ella report` draws."""

import hashlib
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from recorded import REFERENCE, ROOT


@dataclass(frozen=True)
class Picture:
    name: str
    rows: Path
    figure: str
    """A pattern for its file, among those that the report writes."""
    case_filter: str = "."

    def path(self) -> Path:
        return ROOT / "docs/images" / self.name

    def stamp(self) -> str:
        """Versions of gnuplot draw differently, so a picture is judged by what it was drawn from."""
        digest = hashlib.sha256(self.rows.read_bytes() + (self.figure + self.case_filter).encode()).hexdigest()
        return f"<!-- ./run docs drew this from {self.rows.name}, {digest[:16]} -->\n"

    def is_current(self) -> bool:
        return self.path().exists() and self.path().read_text().endswith(self.stamp())

    def draw(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            flags = ["--filter", self.case_filter, "--all-figures", "--figures", folder]
            subprocess.run([ROOT / "build/openmp/ella", "report", self.rows, *flags], check=True, capture_output=True)
            (drawn,) = Path(folder).glob(self.figure)
            self.path().write_text(drawn.read_text() + self.stamp())


PICTURES = [
    Picture("race.svg", REFERENCE / "paper.csv", "panel-b-direct.svg"),
    Picture("back-ends.svg", REFERENCE / "back-ends.csv", "speed-up-over-*.svg", "^(mis|colouring|greedy-mis)/"),
    Picture("history.svg", ROOT / "docs/examples/history.csv", "step-at-*.svg"),
]
