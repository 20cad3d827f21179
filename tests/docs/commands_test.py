"""Types one page's commands, and checks their exit statuses and what they print.

usage: commands_test.py PAGE
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from pages import blocks_of
from sandbox import Sandbox
from stand_ins import LACKS_MPI

SKIPPED = 77
PAGES_THAT_BUILD = {"README.md", "walkthrough.md", "building.md"}
# The releases that the recipe without root has the reader download.
EMPTY_RELEASES = r"""
mkdir -p ~/sources/Random123-1/include/Random123 && cd ~/sources
for name in zlib benchmark yaml-cpp fmt CLI11 googletest; do
  mkdir "$name-1"
  printf '%s\n' 'cmake_minimum_required(VERSION 3.22)' 'project(empty NONE)' \
    'install(FILES CMakeLists.txt DESTINATION include)' >"$name-1/CMakeLists.txt"
done
"""


def type_page(page, blocks):
    with tempfile.TemporaryDirectory() as folder:
        sandbox = Sandbox(folder)
        if page.name not in PAGES_THAT_BUILD:
            sandbox.build_ella()
        if page.name == "building.md":
            sandbox.prepare(EMPTY_RELEASES)
        return sandbox.type_in([command.text for block in blocks for command in block.commands])


def main(page):
    if not all(shutil.which(tool) for tool in ("git", "gnuplot", "dot")):
        print("This needs git, gnuplot and Graphviz.")
        return SKIPPED
    blocks = blocks_of(page)
    results = iter(type_page(page, blocks))
    for block in blocks:
        printed = ""
        for command in block.commands:
            status, output = next(results)
            printed += output
            if status == LACKS_MPI:
                print(f"{page}:{command.line}: from here on, the page needs ./run test mpi")
                return SKIPPED
            if status not in command.statuses():
                return f"{page}:{command.line}: exit {status}, not {command.statuses()}, from\n{command.text}{output}"
        for line, pattern in block.promised_lines:
            if not re.search(f"^ *{pattern} *$", printed, re.MULTILINE):
                return f"{page}:{block.commands[0].line}: these commands do not print\n{line}\nbut\n{printed}"
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
