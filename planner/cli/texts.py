"""The commands' answers as readable text."""

from typing import Any

from planner.cli.terminal import table
from planner.core import sentences
from planner.core.network import Network
from planner.core.plan import Plan, Progress
from planner.core.sentences import amount, count

_MOST_CUTS = 10


def progress(report: Progress, currency: str) -> str:
    return f"{report.seconds:.0f} s. {sentences.progress_text(report, currency)} Ctrl+C stops."


def plan(plan: Plan) -> str:
    network, candidates, label = plan.network, plan.network.candidates, plan.network.sites.label
    parts = ["\n".join(sentences.summary(plan))]
    rows = [
        (
            candidates.ids[row],
            label(candidates.source[row]),
            label(candidates.target[row]),
            amount(candidates.cost[row]),
        )
        for row in plan.rows.tolist()
    ]
    if not plan.target_met and not len(candidates):
        parts.append("Give some with --candidates FILE, or let --suggest make them.")
    if rows:
        parts.append("Links to build\n" + table(("id", "from", "to", "cost"), rows, right_aligned=1))
    if plan.weak_spots:
        cuts = [(sentences.failing(network, cut), f"{len(cut.cut_off):,}") for cut in plan.weak_spots[:_MOST_CUTS]]
        heading = "Worst cuts that remain" + ("" if plan.cuts_complete else " (the list may be incomplete)")
        parts.append(f"{heading}\n" + table(("what fails", "sites cut off"), cuts, right_aligned=1))
    change = f"{plan.connectivity_before} before, {plan.connectivity_after} after"
    parts.append(f"{plan.target.mode.capitalize()} connectivity: {change}. Method {plan.method}, {plan.seconds:.2f} s.")
    return "\n\n".join(parts)


def analysis(network: Network, answer: dict[str, Any]) -> str:
    sizes = [count(answer[f"{noun}s"], noun) for noun in ("site", "link", "candidate", "piece")]
    parts = [
        f"{', '.join(sizes)}.\n"
        f"Edge connectivity {answer['edge_connectivity']}, vertex connectivity {answer['vertex_connectivity']}.\n"
        + sentences.today_text(network, answer["pieces"], len(answer["bridges"]), len(answer["cut_sites"]))
    ]

    def label(site: str) -> str:
        return network.sites.label(network.site_rows[site])

    if answer["bridges"]:
        rows = [(link["id"], label(link["source"]), label(link["target"])) for link in answer["bridges"]]
        parts.append("Links that split the network\n" + table(("id", "from", "to"), rows, right_aligned=0))
    if answer["cut_sites"]:
        parts.append("Sites that split the network\n" + "\n".join(f"  {label(site)}" for site in answer["cut_sites"]))
    return "\n\n".join(parts)
