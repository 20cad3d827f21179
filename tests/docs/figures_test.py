"""The docs' figures are those of results/reference, and the check notices when they are not."""

import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from pages import ROOT


class Figures(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        for part in ("docs", "results/reference", "inputs/suites"):
            shutil.copytree(ROOT / part, self.root / part)
        shutil.copy(ROOT / "README.md", self.root)

    def update(self, *flags):
        command = [sys.executable, "-B", self.root / "docs/tools/update.py", *flags]
        return subprocess.run(command, text=True, capture_output=True, check=False)

    def edit(self, path, pattern, replacement, count=1):
        text, made = re.subn(pattern, replacement, (self.root / path).read_text(), count=count)
        self.assertGreater(made, 0)
        (self.root / path).write_text(text)

    def expect_complaint(self, complaint):
        result = self.update("--check")
        self.assertEqual(result.returncode, 1)
        self.assertIn(complaint, result.stderr)

    def test_agree_with_the_recorded_run(self):
        result = self.update("--check")
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_an_edited_figure_fails_and_is_written_again(self):
        self.edit("README.md", r"[\d.]+ times as fast", "999 times as fast")
        self.expect_complaint("999 times as fast")
        self.assertEqual(self.update().returncode, 0)
        self.assertEqual((self.root / "README.md").read_text(), (ROOT / "README.md").read_text())

    def test_a_table_without_its_marks_fails(self):
        self.edit("docs/performance.md", "<!-- written by ./run docs: churn -->\n", "")
        self.expect_complaint("must have one block for each")

    def test_a_plot_of_other_rows_fails(self):
        self.edit("docs/examples/history.csv", r"\n[^\n]*\n$", "\n")
        self.expect_complaint("history.svg was not drawn from")

    def test_a_row_from_another_machine_fails(self):
        self.edit("results/reference/mis.csv", ",reference,", ",laptop,")
        self.expect_complaint("is not one run")

    def test_a_suite_without_a_recording_fails(self):
        (self.root / "inputs/suites/new.yaml").touch()
        self.expect_complaint("one file for the suite new")

    def test_a_finding_that_no_longer_holds_fails(self):
        self.edit("results/reference/recovery.csv", r"(,corrupt:100,\d+,\d+,)[^,]+", r"\g<1>0.00001", count=0)
        self.expect_complaint("no longer holds")


if __name__ == "__main__":
    unittest.main()
