"""A scratch copy of the checkout, with a home folder of its own, in which to type commands."""

import os
import shutil
import subprocess
from pathlib import Path

import stand_ins
from pages import ROOT

SLURM_JOB = {"SLURM_CPUS_PER_TASK": "1", "SLURM_JOB_PARTITION": "compute", "SLURM_ARRAY_TASK_ID": "1"}


class Sandbox:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.checkout = self.folder / "ella"
        self.home = self.folder / "home"
        self.home.mkdir()
        shutil.copytree(ROOT, self.checkout, ignore=shutil.ignore_patterns("build", ".git"))
        for program in stand_ins.ON_PATH:
            stand_ins.install(self.folder / "bin" / program, program)
        (self.folder / "bin/nvcc").symlink_to(shutil.which("false"))  # ./run only looks for it.
        stand_ins.install(self.folder / "shared/gpusim/gpusim", "gpusim")
        kept = ("ELLA_UNDER_TEST", "ELLA_CMAKE")
        self.environment = {
            **{name: value for name, value in os.environ.items() if name in kept or not name.startswith("ELLA_")},
            **SLURM_JOB,
            "HOME": str(self.home),
            "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}",
            "ELLA_INSTALL": "no",
        }
        self.prepare("git init --quiet && git add --all")
        for name in ("first", "second", "third"):
            self.prepare(f"git -c user.name=ella -c user.email=ella@localhost commit --quiet --allow-empty -m {name}")
        self.prepare("git update-ref refs/remotes/origin/main HEAD")

    def prepare(self, script):
        subprocess.run(["bash", "-ec", script], cwd=self.checkout, env=self.environment, check=True)

    def build_ella(self):
        """As the README leaves things, which the other pages assume."""
        self.prepare("./run build 2>/dev/null")
        self.environment["PATH"] = f"{self.checkout / 'build/openmp'}:{self.environment['PATH']}"

    def type_in(self, commands):
        """Runs them in one shell. Gives the exit status and the output of each."""
        logs = self.folder / "logs"
        logs.mkdir()
        # The trap also sees a failure in the middle of a loop.
        script = "set -o pipefail; trap 'failure=$?' ERR\n"
        for number, command in enumerate(commands):
            script += f"failure=\n{{ {command}\n}} >'{logs}/{number}' 2>&1 </dev/null\n"
            script += f"echo \"${{failure:-$?}}\" >'{logs}/{number}.status'\n"
        self.prepare("set +e\n" + script)
        return [(int((logs / f"{k}.status").read_text()), (logs / str(k)).read_text()) for k in range(len(commands))]
