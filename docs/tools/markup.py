"""Numbers, tables and sentences as the docs write them."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from recorded import Disagreement


def figure(value: float) -> str:
    """Two significant digits, which is all that a noisy host supports."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.{max(0, 1 - math.floor(math.log10(rounded)))}f}"


def span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    least, most = figure(ordered[0]), figure(ordered[-1])
    return least if least == most else f"{least} to {most}"


def percent_more(value: float, base: float) -> str:
    percent = round(100 * (value / base - 1))
    return f"{percent:+}%" if percent else "0%"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |" for cells in [header, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def paragraph(text: str, bullet: str = "") -> str:
    return textwrap.fill(
        text,
        120,
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
        break_long_words=False,
    )


def claim(holds: bool, text: str) -> str:
    """A sentence whose wording is right only for some figures."""
    if not holds:
        raise Disagreement(f"this no longer holds, so reword it in docs/tools: {text}")
    return text
