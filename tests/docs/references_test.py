"""What the pages name must exist: links, flags, signatures and error messages."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from commands_test import main as check_commands
from pages import ROOT, all_pages, code_spans, prose_of, table_cells
from stand_ins import real_ella

PUBLIC_SOURCES = [
    "harness/ella.hpp",
    "harness/library/library.hpp",
    "harness/registry/*.hpp",
    "harness/commands/command_line.hpp",
    "algorithms/engine/model/*.hpp",
    "algorithms/engine/generic/rule_view.hpp",
    "algorithms/colouring/colour_rules.hpp",
    "inputs/base/types.hpp",
    "inputs/states/*.hpp",
    "docs/examples/*.cpp",  # For the members that a user writes.
]
FULLY_LISTED = {
    "harness/library/library.hpp": "library.md",
    "algorithms/engine/model/problem.hpp": "problems.md",
    "algorithms/engine/model/rules.hpp": "rule-sets.md",
}
MISTAKES = """
ella solve path:nodes=4 --algorithm miss
ella solve path:nodes=4
ella run paper --backends none
ella solve path:nodes=4 --algorithm hedetniemi-mis --schedule async
ella solve path:nodes=4 --algorithm luby-mis --kernel direct
ella solve path:nodes=4 --algorithm mis --services count=2
ella info absent.txt
ella info gnm:nodes=10
printf '0.5 1 2\\n0.25 2 3\\n' | ella info -
printf 'p edge 9 7\\ne 1 2\\n' | ella info -
ELLA_MEMORY_MB=100 ella info path:nodes=100M
printf '+ 1 2\\n- 1 2\\n' | ella info -
printf '1 2 1\\n2 3 -1\\n' | ella follow empty --algorithm mis --changes -
echo 'repititions: 3' >typo.yaml; ella run typo.yaml
printf 'node,value\\n1,1\\n2,1\\n' >set.csv; ella run paper -o set.csv
OMP_NUM_THREADS=$(($(nproc --all) + 1)) ella solve path:nodes=4 --algorithm mis
ella solve gnm:nodes=100000,degree=10 --algorithm 2ds --time-limit 0.000001
ella solve path:nodes=2 --algorithm hedetniemi-mis --schedule lockstep --force
ella verify path:nodes=2 set.csv --problem mis
ella report set.csv --answer
ella compare "$0/results/reference/mis.csv" "$0/results/reference/2ds.csv"
ella check mis --nodes 9
"""
# Those of building cannot be provoked here, so they are looked up.
SOURCES_OF_BUILD_MESSAGES = [
    "run",
    "cmake/*.cmake",
    "algorithms/engine/backend/runtime.cpp",
    "harness/commands/launch.cpp",
    "results/report/chart.cpp",
]


def text_of(patterns):
    return "".join(file.read_text() for pattern in patterns for file in ROOT.glob(pattern))


def bare(code):
    code = re.sub(r"/\*(\w+)\*/", r"\1", re.sub(r"//.*", "", code))
    return re.sub(r"\s|\[\[maybe_unused]]", "", code)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def help_of(*command):
    return subprocess.run([*command, "--help"], text=True, capture_output=True, check=True).stdout


class Pages(unittest.TestCase):
    def test_links_lead_somewhere(self):
        for page in all_pages():
            for path, anchor in re.findall(r"[^[]]\((?!https:)([^)#]*)#?([^)]*)\)", prose_of(page)):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors_of(target))

    def test_the_readme_lists_every_page(self):
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", prose_of(ROOT / "README.md"))

    def test_commands_within_sentences_have_their_flags(self):
        for page in all_pages():
            for words in map(str.split, code_spans(prose_of(page))):
                with self.subTest(page=page.name, words=words):
                    if words[:1] == ["./run"] and len(words) > 1:
                        self.assertIn(f"./run {words[1]} ", help_of(ROOT / "run"))
                    elif words[:1] == ["ella"] and len(words) > 1 and not words[1].startswith("-"):
                        offered = set(re.findall(r"--[a-z-]+", help_of(real_ella(), words[1])))
                        self.assertLessEqual({word for word in words if word.startswith("--")}, offered)

    def test_signatures_are_those_of_the_headers(self):
        declared = bare(re.sub(r"ELLA_INLINE|KOKKOS_FUNCTION", "", text_of(PUBLIC_SOURCES)))
        for name in FULLY_LISTED.values():
            signatures = code_spans(" ".join(table_cells(ROOT / "docs" / name, r"Signature|Member.*")))
            self.assertGreater(len(signatures), 30)
            for signature in signatures:
                with self.subTest(page=name, signature=signature):
                    self.assertTrue(bare(signature) in declared)

    def test_public_members_are_all_listed(self):
        for header, page in FULLY_LISTED.items():
            code = re.sub(r"namespace detail \{.*?\n\}", "", text_of([header]).replace("\n};", "\n"), flags=re.DOTALL)
            members = [line for line in re.sub(r"//.*", "", code).splitlines() if re.match(r"  \w", line)]
            listed = set(re.findall(r"\w+", " ".join(code_spans(prose_of(ROOT / "docs" / page)))))
            for line in members:
                name = re.search(r"(\w+)(\(|\{| =|;)", re.sub(r"<.*>", "", line))
                if name and not re.search(r"detail::|^  (return|struct) |_;|operator|nodes\[|states\[|writes =", line):
                    with self.subTest(header=header, line=line):
                        self.assertTrue(name[1] in listed)

    def test_error_messages_are_those_that_ella_gives(self):
        with tempfile.TemporaryDirectory() as folder:
            script = f"PATH='{real_ella().parent}':$PATH; exec 2>&1\n{MISTAKES}"
            printed = subprocess.run(["bash", "-c", script, ROOT], cwd=folder, text=True, stdout=subprocess.PIPE).stdout
        known = printed + text_of(SOURCES_OF_BUILD_MESSAGES)
        messages = code_spans(" ".join(table_cells(ROOT / "docs/errors.md", "Message")))
        self.assertGreater(len(messages), 20)
        for message in messages:
            with self.subTest(message=message):
                self.assertTrue(re.search(".*".join(map(re.escape, message.split("..."))), known))


class TheTestOfCommands(unittest.TestCase):
    def test_fails_a_page_that_is_wrong(self):
        for text, complaint in [
            ("```sh\nella info absent.txt\n```\n", ":2: exit 2"),
            ("```sh\nella list\nella check mis --nodes 2   # exits 1\n```\n", ":3: exit 0"),
            ("```sh\nfor k in 1 2; do\n  test $k = 2\ndone\n```\n", ":2: exit 1"),
            ("```sh\nella info path:nodes=4\n```\n```output\nnodes: 5\n```\n", "do not print"),
        ]:
            with self.subTest(text=text), tempfile.TemporaryDirectory() as folder:
                page = Path(folder, "wrong.md")
                page.write_text(text)
                verdict = check_commands(page)
                if verdict == 77:
                    self.skipTest("the tools are missing")
                self.assertIn(complaint, str(verdict))


if __name__ == "__main__":
    unittest.main()
