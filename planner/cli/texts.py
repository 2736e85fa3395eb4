"""The commands' answers as readable text."""

from typing import TYPE_CHECKING, Any

from planner.cli.terminal import table
from planner.core.arrays import Ints
from planner.core.model.network import Network
from planner.core.model.plan import Plan, Progress
from planner.core.model.project import Project
from planner.core.model.runs import ALONG
from planner.core.numerals import aligned, amount
from planner.core.phrases import ABOUT, count
from planner.wording import minutes, results, streets
from planner.wording.cuts import failing
from planner.wording.exposure import exposed, meaning
from planner.wording.particulars import particulars
from planner.wording.targets import today_text, unfailing_text

if TYPE_CHECKING:
    from planner.core.analysis.outages.minutes import Outages
    from planner.core.analysis.today import Today

_MOST_CUTS = 10
_NOT_TO_SUPPLIES = "The paths are between all sites, not to the supplies."
_NOT_BY_SUPPLIES = "Cut off means from the heaviest part that is left. With --to-supply it means from the supplies."


def progress(report: Progress, network: Network) -> str:
    return f"{report.seconds:.0f} s. {results.progress_text(report, network)} Ctrl+C stops."


def plan(plan: Plan, outages: "Outages | None") -> str:
    network, candidates, label = plan.network, plan.network.candidates, plan.network.sites.label
    parts = ["\n".join(results.summary(plan)), *_outage_parts(outages)[:1]]
    about = [ABOUT * estimated for estimated in candidates.estimated.tolist()]
    rows = [
        (candidates.ids[row], label(candidates.source[row]), label(candidates.target[row]), about[row] + cost, left)
        for row, cost, left in zip(
            plan.order.tolist(), aligned(candidates.cost[plan.order]), aligned(plan.exposure_steps), strict=True
        )
    ]
    if not plan.target_met and not len(candidates) and network.streets is None:
        parts.append("Give some with --candidates FILE, or let --suggest make them.")
    if rows:
        parts.append(
            f"Links to build, in order. The last column is {meaning(plan)}\n"
            + table(("id", "from", "to", "cost", f"{exposed(network).lower()} after it"), rows, right_aligned=2)
        )
    chosen = candidates.take(plan.order)
    if own := [row for row in zip(chosen.ids.tolist(), particulars(chosen), strict=True) if row[1]]:
        parts.append("Their other columns\n" + table(("id", "as given"), own, right_aligned=0))
    if dug := streets.dug_by_kind(plan):
        along = [(candidates.ids[row], names) for row in plan.order if (names := candidates.attribute(ALONG)[row])]
        kinds = [(kind, amount(metres)) for kind, metres in dug.items()]
        parts.append("Their streets\n" + table(("id", "along"), along, right_aligned=0))
        parts.append("What is dug\n" + table(("kind of way", "metres"), kinds, right_aligned=1))
        parts += [f"Street data {credit}."] if (credit := streets.credit(network)) else []
    if plan.weak_spots:
        cuts = [(failing(network, cut), amount(len(cut.cut_off))) for cut in plan.weak_spots[:_MOST_CUTS]]
        heading = "Worst cuts that remain" + ("" if plan.cuts_complete else " (the list may be incomplete)")
        parts.append(f"{heading}\n" + table(("what fails", "sites cut off"), cuts, right_aligned=1))
    least = "at least " * (not plan.measured)
    change = f"{least}{plan.connectivity_before} before, {least}{plan.connectivity_after} after"
    measure = f"{plan.target.mode.capitalize()} connectivity{' to the supplies' * plan.target.to_supply}"
    parts.append(f"{measure}: {change}. Method {plan.method}, {plan.seconds:.2f} s.")
    return "\n\n".join(parts)


def verdict(plan: Plan) -> str:
    """What must stay in sight after a long answer: its head, and any doubt that was raised before it."""
    ignores_supplies = bool(plan.network.sites.supply.any()) and not plan.target.to_supply
    headline, *rest = results.summary(plan)
    return "\n".join([headline, " ".join(rest + [_NOT_TO_SUPPLIES] * ignores_supplies)])


def analysis(project: Project, today: "Today", answer: dict[str, Any], outages: "Outages | None") -> str:
    network = project.network
    sizes = [count(answer[f"{noun}s"], noun) for noun in ("site", "link", "candidate", "piece")]
    sizes += (
        [f"{amount(supplies)} {'supply' if supplies == 1 else 'supplies'}"]
        if (supplies := len(answer["supplies"]))
        else []
    )
    goal = ", to the supplies" * today.to_supply
    effect = "cut sites off from the supplies" if today.to_supply else "split the network"
    lines = [
        f"{', '.join(sizes)}.",
        f"Edge connectivity {answer['edge_connectivity']}, vertex connectivity {answer['vertex_connectivity']}{goal}.",
        today_text(network, today),
        unfailing_text(network, project.target),
        _NOT_BY_SUPPLIES * bool(supplies and not today.to_supply),
        results.doubt_text(network),
    ]
    parts = ["\n".join(filter(None, lines))]

    def label(site: str) -> str:
        return network.sites.label(network.site_rows[site])

    parts += _outage_parts(outages)
    if risks := answer["risks"][:_MOST_CUTS]:
        sides = ["before"] + ["after"] * (risks[0]["after"] is not None)
        worst = [[risk["kind"], risk["name"], *(amount(risk[side]) for side in sides)] for risk in risks]
        header = ["kind", "what fails", exposed(network).lower(), "with the plan"][: 2 + len(sides)]
        parts.append("Worst single failures\n" + table(header, worst, right_aligned=len(sides)))
    if answer["bridges"]:
        rows = [(link["id"], label(link["source"]), label(link["target"])) for link in answer["bridges"]]
        parts.append(f"Links that {effect}\n" + table(("id", "from", "to"), rows, right_aligned=0))
    if answer["cut_sites"]:
        parts.append(f"Sites that {effect}\n" + "\n".join(f"  {label(site)}" for site in answer["cut_sites"]))
    return "\n\n".join(parts)


def _outage_parts(found: "Outages | None") -> list[str]:
    """The summary, and then the worst sites."""
    if found is None:
        return []
    worst, figures = found.today.worst_first[:_MOST_CUTS], minutes.site_figures(found)
    cells = [aligned(values[worst], decimals) for values, decimals in figures.values()]
    rows = list(zip(found.today.network.sites.labels()[worst].tolist(), *cells, strict=True))
    sites = table(["site", *map(str.lower, figures)], rows, right_aligned=len(figures))
    return [f"{minutes.summary(found)}\n{minutes.assumptions(found)}", f"Sites that are out for longest\n{sites}"]


def path(network: Network, start: int, links: Ints) -> str:
    sites = [start]
    for links_table, row in map(network.numbered, links.tolist()):
        sites.append(int(links_table.source[row] + links_table.target[row]) - sites[-1])
    return " – ".join(map(network.sites.label, sites))


def comparison(network: Network, columns: dict[str, list[Any]], only: dict[str, Ints]) -> str:
    cells = [[cell if isinstance(cell, str) else amount(cell) for cell in column] for column in columns.values()]
    parts = [table([title.lower() for title in columns], list(zip(*cells, strict=True)), right_aligned=0)]
    for name, links in only.items():
        lines = [f"  {network.ends_text(*network.numbered(link))}" for link in links.tolist()]
        parts.append("\n".join([f"Only in {name}: {count(len(links), 'link')}", *lines]))
    return "\n\n".join(parts)
