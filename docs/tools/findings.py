"""The five findings that open the README and docs/performance.md."""

from statistics import geometric_mean

from markup import claim, figure, paragraph, span
from ratios import bulk_ratios, greedy_ratio, lockstep_ratio, paper_ratios, recovery_ms, tuned_async


def order_of_visits() -> str:
    in_order, shuffled = (geometric_mean(paper_ratios("direct", order, "mis")) for order in ("priority", "shuffled"))
    return claim(
        in_order > shuffled > 1,
        f"With the rules run as written, async `mis` is {figure(in_order)} times as fast as lockstep if it visits the "
        f"nodes in order of priority, but only {figure(shuffled)} times if it visits them at random.",
    )


def tuned_by_hand() -> str:
    lockstep, greedy = lockstep_ratio("mis", "gnm"), greedy_ratio("mis", "gnm")
    return claim(
        lockstep > greedy > 1,
        f"Tuned by hand, async `mis` solves a random graph of 20 million edges in "
        f"{figure(tuned_async('mis', 'gnm').ms())} ms on two cores, which is {figure(lockstep)} times as fast as tuned "
        f"lockstep, but only {figure(greedy)} times as fast as a sequential loop on one core.",
    )


def recovery() -> str:
    afresh, untold, told = (recovery_ms("mis", start) for start in ("empty", "corrupt:100", "repair:100"))
    return claim(
        0.67 < untold / afresh < 1.5 and told < afresh,
        f"After 100 faults, `mis` takes about as long to recover as to solve from scratch, unless it is told where "
        f"they are, which makes it {figure(afresh / told)} times as fast.",
    )


def ranks() -> str:
    ratios = bulk_ratios("ranks")
    return claim(
        min(ratios) < 1 < max(ratios),
        "With MPI on two processes, async has no clear lead: exchanging updates in well-chosen steps takes "
        f"{span(ratios)} times as long on large graphs.",
    )


def headlines(docs_folder: str = "") -> str:
    corrections = (
        f"Several of the paper's rules [are wrong as printed]({docs_folder}corrections.md), and old news can in fact "
        "keep them cycling for ever, so ella runs corrected rules and adds variants that are safe."
    )
    sentences = [order_of_visits(), tuned_by_hand(), recovery(), ranks(), corrections]
    return "\n".join(paragraph(sentence, "- ") for sentence in sentences)
