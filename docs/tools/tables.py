"""The tables of the docs, each with the sentences that rest on its figures."""

from statistics import geometric_mean, median

from markup import claim, figure, paragraph, percent_more, span, table
from ratios import (
    LARGE_GRAPHS,
    bulk_ratio,
    bulk_ratios,
    greedy_ratio,
    lockstep_ratio,
    paper_ratios,
    recovery_ms,
    tuned,
    tuned_async,
)
from recorded import Runs, suite, whole_run

# Vertex cover runs the code of mis.
ALGORITHMS = ("mis", "mds", "sdmds", "colouring", "2ds")


def with_remarks(figures: str, *remarks: str) -> str:
    return figures + "\n\n" + paragraph(" ".join(remarks))


def machine() -> str:
    row = suite("speed").rows[0]
    day = min(whole_run().values("timestamp"))[:10]
    return paragraph(
        f"The figures are from [one recorded run](../results/reference/README.md), of commit {row['commit']} on {day}. "
        f"It had {row['threads']} pinned OpenMP threads on this processor: {row['device']}. "
        f"The compiler was {row['compiler']}, and Kokkos was {row['kokkos']}."
    )


def paper() -> str:
    def cell(kernel: str, order: str, rival: str) -> str:
        if (kernel, rival) == ("tuned", "hedetniemi-mis"):
            return "[The same code](algorithms.md#baselines)"
        ratios = paper_ratios(kernel, order, rival)
        return f"{figure(geometric_mean(ratios))} ({span(ratios)})"

    def mean(kernel: str, order: str, rival: str) -> float:
        return geometric_mean(paper_ratios(kernel, order, rival))

    rivals = ("mis", "turau-mis", "hedetniemi-mis")
    methods = [(kernel, order) for kernel in ("direct", "tracked") for order in ("priority", "reverse", "shuffled")]
    return with_remarks(
        table(
            ["Kernels", "Order of async's visits", "Lockstep `mis`", "`turau-mis`", "`hedetniemi-mis`"],
            [[*method, *(cell(*method, rival) for rival in rivals)] for method in [*methods, ("tuned", "priority")]],
        ),
        claim(
            all(min(paper_ratios("direct", "priority", rival)) > 1 for rival in rivals),
            "With direct kernels in priority order, the paper is right at every size.",
        ),
        claim(
            0.8 < mean("direct", "shuffled", "turau-mis") < 1.25,
            "In shuffled order, which is the nearest to a GPU's, its lead over Turau's algorithm is within the noise.",
        ),
        claim(
            0.8 < mean("tracked", "shuffled", "mis") < 1.05,
            "With tracked kernels in that order, it has no lead over lockstep.",
        ),
    )


def speed() -> str:
    def line(algorithm: str, family: str) -> list[str]:
        ours = tuned_async(algorithm, family)
        size = tuned(algorithm, family).where(schedule="lockstep").median("solution_size")
        return [
            f"`{algorithm}`" if family == LARGE_GRAPHS[0] else "",
            family,
            figure(ours.ms()),
            figure(greedy_ratio(algorithm, family)),
            figure(lockstep_ratio(algorithm, family)),
            percent_more(size, ours.median("solution_size")),
            figure(lockstep_ratio(algorithm, family, "random")),
        ]

    def lead(algorithm: str, rival: str) -> str:
        return span(tuned(rival, family).ms() / tuned_async(algorithm, family).ms() for family in LARGE_GRAPHS)

    return with_remarks(
        table(
            ["Algorithm", "Graph", "Async, ms", "Sequential", "Lockstep", "Lockstep's size", "Lockstep, random start"],
            [line(algorithm, family) for algorithm in ALGORITHMS for family in LARGE_GRAPHS],
        ),
        claim(
            max(lockstep_ratio(algorithm, "rmat", "random") for algorithm in ("mds", "sdmds")) < 1,
            "From a random start on `rmat`, lockstep wins both `mds` and `sdmds`.",
        ),
        f"Tuned `turau-mis` takes {lead('mis', 'turau-mis')} times as long as async `mis`, and `luby-mis` "
        f"{lead('mis', 'luby-mis')} times. `jones-plassmann-colouring` takes "
        f"{lead('colouring', 'jones-plassmann-colouring')} times as long as async `colouring`.",
    )


def recovery() -> str:
    starts = ("empty", "corrupt:100", "repair:100")
    return table(
        ["Algorithm", "From scratch, ms", "Not told, ms", "Told which nodes, ms"],
        [[f"`{name}`", *(figure(recovery_ms(name, start)) for start in starts)] for name in ALGORITHMS],
    )


def churn() -> str:
    def batch(algorithm: str, start: str) -> Runs:
        return suite("churn").where(algorithm=algorithm, kernel="tuned", start=start)

    def line(algorithm: str) -> list[str]:
        afresh = 1000 * batch(algorithm, "churn:1000").median("fresh_seconds")
        times = [batch(algorithm, f"churn:{count}").ms() for count in (10, 1000, 100_000, 1_000_000)]
        long_run = batch(algorithm, "churn:1000x1000")
        drift = percent_more(long_run.median("solution_size"), long_run.median("fresh_size"))
        return [f"`{algorithm}`", *map(figure, [afresh, *times]), drift]

    sizes = suite("churn").where(kernel="tracked").split("start")
    lockstep = [size.where(schedule="lockstep").ms() / size.where(schedule="async").ms() for size in sizes]
    return with_remarks(
        table(["Algorithm", "Afresh", "10 changes", "1,000", "100,000", "1M", "Drift"], map(line, ALGORITHMS)),
        claim(
            geometric_mean(lockstep) < 1.1,
            f"Async has no lead here: with tracked kernels, lockstep `mis` takes {span(lockstep)} times as long.",
        ),
    )


def hubs() -> str:
    seconds: dict[tuple[str, ...], list[float]] = {}
    for row in suite("adversarial").rows:
        shape = [part for part in row["graph"].partition(":")[2].split(",") if not part.startswith(("nodes", "seed"))]
        key = (*(row[column] for column in ("algorithm", "schedule", "family", "ids", "start")), *shape)
        seconds.setdefault(key, [0, 0])[int(row["nodes"]) > 10_000] += float(row["seconds"])
    growth = [large / small for small, large in seconds.values()]
    return paragraph(
        claim(
            max(growth) < 60,
            "The suite `adversarial` has hubs and chains, on which a careless kernel is quadratic. From 10,000 to "
            f"100,000 nodes, the time of four seeds grows {figure(median(growth))} times in the median of "
            f"{len(growth)} combinations, and {figure(max(growth))} times at the worst. Quadratic growth would be 100.",
        )
    )


def back_ends() -> str:
    platforms = {
        "OpenMP, 2": ("openmp", "gcc", "2"),
        "Threads, 1": ("pthreads", "gcc", "1"),
        "Threads, 2": ("pthreads", "gcc", "2"),
        "Serial": ("serial", "gcc", "1"),
        "Clang, 1": ("openmp", "clang", "1"),
        "Clang, 2": ("openmp", "clang", "2"),
    }

    def ms(runs: Runs, backend: str, compiler: str, threads: str) -> float:
        (version,) = [name for name in runs.values("compiler") if name.startswith(compiler)]
        return runs.where(backend=backend, compiler=version, threads=threads).ms()

    def speed_up(algorithm: str, schedule: str, platform: str) -> float:
        graphs = suite("back-ends").where(algorithm=algorithm, schedule=schedule).split("graph")
        return geometric_mean(ms(graph, "openmp", "gcc", "1") / ms(graph, *platforms[platform]) for graph in graphs)

    def line(algorithm: str, schedule: str) -> list[str]:
        return [f"{schedule} `{algorithm}`", *(figure(speed_up(algorithm, schedule, name)) for name in platforms)]

    methods = [(name, schedule) for name in ("mis", "colouring") for schedule in ("async", "lockstep")]
    return with_remarks(
        table(["Method", *platforms], [line(*method) for method in [*methods, ("greedy-mis", "sequential")]]),
        claim(
            speed_up("mis", "async", "OpenMP, 2") < 1.1,
            "On graphs of this size, a second thread gains async `mis` nothing.",
        ),
        claim(
            speed_up("mis", "lockstep", "Clang, 1") < 0.9 < speed_up("mis", "async", "Clang, 1"),
            "Clang makes lockstep `mis` slower than GCC does, so on one thread its builds flatter async.",
        ),
    )


def ranks() -> str:
    def line(algorithm: str, family: str) -> list[str]:
        runs = suite("ranks").where(algorithm=algorithm, family=family, kernel="tuned", start="empty")
        bulk = runs.where(ranks=2, schedule="bulk")
        until_silent = figure(bulk.where(superstep=0).ms()) if "0" in bulk.values("superstep") else ""
        times = [runs.where(ranks=1).ms(), runs.where(ranks=2, schedule="async").ms(), bulk.best_ms()]
        return [f"`{algorithm}`", family, *map(figure, times), until_silent]

    def zoltan_ms(family: str) -> float:
        names = ("zoltan-colouring", "zoltan-async-colouring")
        return min(suite("ranks").where(algorithm=name, family=family).best_ms() for name in names)

    def second_rank(nodes: int) -> str:
        """The speed-up on the one fixed graph of that size."""
        methods = suite("scaling").where(nodes=nodes).split("algorithm", "schedule")
        return span(method.where(ranks=1).best_ms() / method.where(ranks=2).best_ms() for method in methods)

    return with_remarks(
        table(
            ["Algorithm", "Graph", "One process, two threads", "Async", "Best `bulk`", "`bulk` until silent"],
            [line(algorithm, family) for algorithm in ("mis", "colouring", "mds") for family in ("gnm", "grid3d")],
        ),
        f"Zoltan's colouring, with its best settings, takes {figure(zoltan_ms('gnm'))} ms on `gnm` and "
        f"{figure(zoltan_ms('grid3d'))} ms on the grid.",
        f"In the suite `scaling`, a second rank gives a speed-up of {second_rank(1_000_000)} on a grid, and "
        f"{second_rank(500_000)} on `gnm`.",
    )


def cluster() -> str:
    counts = sorted(suite("cluster").values("ranks"), key=int)

    def line(algorithm: str, family: str) -> list[str]:
        runs = suite("cluster").where(algorithm=algorithm, family=family)
        latencies = sorted(runs.values("latency"), key=float)
        cells = [[figure(bulk_ratio(runs.where(ranks=n, latency=latency))) for latency in latencies] for n in counts]
        return [f"`{algorithm}`", family, *map(", ".join, cells)]

    ratios = bulk_ratios("cluster")
    return with_remarks(
        table(
            ["Algorithm", "Graph", *(f"{count} ranks" for count in counts)],
            [line(algorithm, family) for algorithm in ("mis", "colouring") for family in ("gnm", "grid3d")],
        ),
        claim(
            min(ratios) < 1 < max(ratios),
            f"Neither schedule wins throughout, and the mean is {figure(geometric_mean(ratios))}.",
        ),
    )


def staleness() -> str:
    def count(algorithm: str, schedule: str, delay: int, column: str) -> float:
        return suite("staleness").where(algorithm=algorithm, schedule=schedule, delay=delay).median(column)

    columns = {
        "Steps at delay 0": ("stale", 0, "steps"),
        "Steps at delay 16": ("stale", 16, "steps"),
        "Steps at delay 16, lockstep": ("lockstep", 16, "steps"),
        "Moves at delay 0": ("stale", 0, "moves"),
        "Moves at delay 16": ("stale", 16, "moves"),
    }
    names = ("mis", "mis-tiebreak", "mds", "mds-reserve", "sdmds", "sdmds-reserve", "colouring", "colouring-tiebreak")
    gains = [count(name, "lockstep", 16, "steps") / count(name, "stale", 16, "steps") for name in names]
    return with_remarks(
        table(
            ["Algorithm", *columns],
            [[f"`{name}`", *(f"{count(name, *column):,.0f}" for column in columns.values())] for name in names],
        ),
        claim(
            min(gains) > 1,
            f"Not waiting pays, as the paper expects: at delay 16, lockstep takes {span(gains)} times as many steps.",
        ),
    )
