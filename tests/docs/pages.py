"""The manual's pages, cut into prose, commands, and the output that those promise."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^```([\w-]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
TIME = r"[\d.e+-]+ (?:us|ms|s)\b"
NUMBER = r"\d[\d.]*"


@dataclass
class Command:
    text: str
    line: int

    def statuses(self):
        stated = re.search(r"#.*\bexits (\d(?: or \d)?)", self.text)
        return {int(word) for word in stated[1].split(" or ")} if stated else {0}


@dataclass
class Block:
    commands: list
    promised_lines: list = field(default_factory=list)


def all_pages():
    return [ROOT / "README.md", ROOT / "results/reference/README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose_of(page):
    return FENCE.sub("", page.read_text())


def table_cells(page, heading):
    """The first cell of each row, in the tables whose first heading matches."""
    for table in re.findall(r"(?:^\|.*\n)+", prose_of(page), re.MULTILINE):
        first_cells = [row.split("|")[1].strip() for row in table.splitlines()]
        if re.fullmatch(heading, first_cells[0]):
            yield from first_cells[2:]


def code_spans(text):
    return re.findall(r"`([^`\n]+)`", text)


def is_whole_command(text):
    if text.endswith("\\\n"):
        return False
    parsed = subprocess.run(["bash", "-n"], input=text, text=True, capture_output=True, check=False)
    return parsed.returncode == 0 and not parsed.stderr  # An open here-document is only a warning.


def split_commands(text, first_line):
    commands, pending = [], ""
    for number, line in enumerate(text.splitlines(keepends=True), first_line):
        pending += line
        if is_whole_command(pending):
            if pending.strip() and not pending.startswith("#"):
                commands.append(Command(pending, number - pending.count("\n") + 1))
            pending = ""
    if pending:
        raise ValueError(f"line {first_line}: this command never ends: {pending}")
    return commands


def pattern_of(line, is_sample):
    """Any time matches any other. In a sample so does any number, and `...` matches any text."""
    free = {TIME: TIME, r" +": " +"}
    if is_sample:
        free.update({r"\.\.\.": ".*", NUMBER: NUMBER})
    parts = re.split("(" + "|".join(free) + ")", line.strip())
    return "".join(next((free[kind] for kind in free if re.fullmatch(kind, part)), re.escape(part)) for part in parts)


def blocks_of(page):
    text, blocks = page.read_text(), []
    for fence in FENCE.finditer(text):
        language, body = fence.groups()
        if language == "sh":
            blocks.append(Block(split_commands(body, text.count("\n", 0, fence.start()) + 2)))
        elif language in ("output", "sample"):
            lines = [line for line in body.splitlines() if line.strip()]
            blocks[-1].promised_lines += [(line, pattern_of(line, language == "sample")) for line in lines]
        elif language not in ("cpp", "cmake", "text"):
            raise ValueError(f"{page.name}: a block in the language '{language}' would not be tested")
    return blocks
