"""The ratios that both a table and a finding give."""

from recorded import Runs, suite

LARGE_GRAPHS = ("gnm", "rmat", "grid3d")


def paper_ratios(kernel: str, order: str, rival: str) -> list[float]:
    """The rival's time over that of async mis, at each size. The rival `mis` is the same rules in lockstep."""
    ratios = []
    for size in suite("paper").where(kernel=kernel).split("graph"):
        theirs = size.where(algorithm=rival, schedule="exclusive" if rival == "hedetniemi-mis" else "lockstep")
        ratios.append(theirs.ms() / size.where(algorithm="mis", schedule="async", order=order).ms())
    return ratios


def tuned(algorithm: str, family: str, start: str = "empty") -> Runs:
    return suite("speed").where(algorithm=algorithm, family=family, kernel="tuned", start=start)


def tuned_async(algorithm: str, family: str, start: str = "empty") -> Runs:
    return tuned(algorithm, family, start).where(schedule="async")


def lockstep_ratio(algorithm: str, family: str, start: str = "empty") -> float:
    return tuned(algorithm, family, start).where(schedule="lockstep").ms() / tuned_async(algorithm, family, start).ms()


def greedy_ratio(algorithm: str, family: str) -> float:
    ours = tuned_async(algorithm, family)
    greedy = tuned("greedy-" + ours.values("problem")[0], family).where(services=ours.values("services")[0])
    return greedy.ms() / ours.ms()


def recovery_ms(algorithm: str, start: str) -> float:
    return suite("recovery").where(algorithm=algorithm, start=start).ms()


def bulk_ratio(runs: Runs) -> float:
    """The time of bulk with its best settings, over that of async."""
    return runs.where(schedule="bulk").best_ms() / runs.where(schedule="async").ms()


def bulk_ratios(name: str) -> list[float]:
    """For every input of a suite on which several ranks ran under both schedules."""
    inputs = suite(name).split("algorithm", "kernel", "graph", "start", "ranks", "latency")
    return [bulk_ratio(runs) for runs in inputs if "bulk" in runs.values("schedule")]
