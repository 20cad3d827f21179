"""Stands in for what the docs' commands would take too long over, or need other hardware for.

usage: stand_ins.py PROGRAM ARGUMENTS...

  ella              The real one. Large bundled suites get small graphs, and every back end is the one under test.
  cmake             Checks presets and options, and "builds" a link to that ella. All else goes to the real cmake.
  ctest             Checks the preset. The bench tests are run, for one small suite.
  mpirun, srun      Have ella start the ranks, which keeps them off the network.
  gpusim, compute-sanitizer    Run the command that they are given.
  fuzz_graph        Checks that its folders exist.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LACKS_MPI = 77
SMALL_SUITES = {"2ds", "staleness"}
SMALL_GRAPHS = "graphs: ['gnm:nodes=1000,edges=3000', 'rmat:nodes=512,degree=8']\n"


def install(path, program):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, "-B", "-S", __file__, program])} "$@"\n')
    path.chmod(0o755)


def real_ella():
    return Path(os.environ["ELLA_UNDER_TEST"])


def value_of(flag, words):
    return words[words.index(flag) + 1] if flag in words else None


def replace_value(flag, value, words):
    if flag in words:
        words[words.index(flag) + 1] = value


def scaled_down(suite):
    original = ROOT / "inputs/suites" / f"{suite}.yaml"
    if suite in SMALL_SUITES or not original.exists():
        return suite
    text = re.sub(r"graphs:\n(  - .*\n)+", SMALL_GRAPHS, original.read_text())
    text = re.sub(r"repetitions: \d+", "repetitions: 5", text)
    text = re.sub(r"seed: \[.*?\]", "seed: 1", text)
    text = re.sub(r"ranks: (\[2, .*?\]|64)", "ranks: 2", text)
    text = re.sub(r"(?<=[:x])\d\d+", lambda count: str(len(count[0])), text)  # As in churn:1000x1000.
    scaled = Path(os.environ["HOME"]) / f"{suite}.yaml"
    if not scaled.exists():
        scaled.write_text(text)
    return str(scaled)


def ella(words):
    command = words[0] if words else ""
    simulates = "--latency" in words or words[:2] == ["run", "cluster"]
    if simulates or "--ranks" in words or words[:2] in (["run", "ranks"], ["run", "scaling"]):
        if not Path(f"{real_ella()}-{'smpi' if simulates else 'mpi'}").exists():
            sys.exit(LACKS_MPI)
    if command == "run":
        words[1] = scaled_down(words[1])
    elif command == "bisect":
        place = words.index("--binary") + 4
        words[place] = scaled_down(words[place])
        words += ["--budget", "1"]
    elif "--interleave" in words:
        replace_value("--interleave", scaled_down(value_of("--interleave", words)), words)
        replace_value("--budget", "1", words)
    for name in (value_of("--backends", words) or "all").split(","):
        if name != "all":
            require_preset(name)
    replace_value("--backends", "openmp", words)
    os.execv(real_ella(), [real_ella(), *words])


def require_preset(name, kind="configurePresets"):
    if name not in [preset["name"] for preset in json.loads((ROOT / "CMakePresets.json").read_text())[kind]]:
        sys.exit(f"there is no preset {name}")


def configure(preset, words):
    cache = (real_ella().parent / "CMakeCache.txt").read_text()
    options = dict(word[2:].split("=", 1) for word in words if word.startswith("-D"))
    for name in options:
        if f"\n{name}:" not in cache:
            sys.exit(f"there is no option {name}")
    tree = Path("build", preset)
    tree.mkdir(parents=True, exist_ok=True)
    (tree / "Makefile").write_text(json.dumps(options))


def build(preset, target):
    tree = Path("build", preset)
    install(tree / (target if target.startswith("ella") else "ella"), "ella")
    if target == "all":
        install(tree / "tests/ella_tests", "ella_tests")
        install(tree / "tests/fuzz/fuzz_graph", "fuzz_graph")
    if target == "baseline":
        bench_test(tree, "record")


def bench_test(tree, mode):
    baseline = json.loads((tree / "Makefile").read_text()).get("ELLA_BASELINE_DIR", tree / "baseline")
    script = ["bash", "cmake/bench-suite.sh", real_ella(), "2ds", tree / "results", "results/reference", baseline, mode]
    # Other tests share the cores, so no time may fail this one.
    sys.exit(subprocess.run(script, env={**os.environ, "ELLA_THRESHOLD": "1000%", "ELLA_BUDGET": "1"}).returncode)


def cmake(words):
    preset = value_of("--preset", words)
    if preset is None:
        replace_value("--install", str(real_ella().parent), words)
        os.execv(os.environ["ELLA_CMAKE"], [os.environ["ELLA_CMAKE"], *words])
    require_preset(preset)
    if "--build" in words:
        build(preset, value_of("--target", words) or "all")
    else:
        configure(preset, words)


def ctest(words):
    if value_of("-L", words) == "bench":
        bench_test(Path(value_of("--test-dir", words)), "test")
    require_preset(value_of("--preset", words), "testPresets")


def command_in(words):
    """What follows a launcher's own flags."""
    return words[next(k for k, word in enumerate(words) if "/" in word) :]


def start_ranks(words):
    command = command_in(words)
    os.execv(command[0], [*command, "--ranks", value_of("-n", words) or "2"])


def run_inside(words):
    command = command_in(words)
    os.execv(command[0], command)


def ella_tests(words):
    listed = subprocess.check_output([real_ella().parent / "tests/ella_tests", *words, "--gtest_list_tests"], text=True)
    if not listed.strip():
        sys.exit("no test matches")


def fuzz_graph(words):
    for folder in words:
        if not folder.startswith("-") and not Path(folder).is_dir():
            sys.exit(f"there is no folder {folder}")


ON_PATH = {"cmake": cmake, "ctest": ctest, "mpirun": start_ranks, "srun": start_ranks, "compute-sanitizer": run_inside}
PROGRAMS = {**ON_PATH, "ella": ella, "gpusim": run_inside, "ella_tests": ella_tests, "fuzz_graph": fuzz_graph}

if __name__ == "__main__":
    PROGRAMS[sys.argv[1]](sys.argv[2:])
