"""Streets, and a plan along them."""

import numpy as np

from planner.core.arrays import Floats, Ints, where
from planner.core.model.geometry import distances, points_of
from planner.core.model.network import Network
from planner.core.model.plan import Cut, Plan
from planner.core.model.plane import Plane, nearest_on
from planner.core.model.runs import ALONG, CREDIT, UNNAMED, is_run, metres_by_kind
from planner.core.model.stated_figures import kilometres
from planner.core.model.streets import CLOSED_AT_FIRST, DROP, LONGEST_DROP
from planner.core.model.tables import Links, Rule
from planner.core.numerals import amount, fixed
from planner.core.phrases import count, listed
from planner.wording.names import site_names


def metres_text(metres: float) -> str:
    return f"{amount(round(metres))} m" if metres < 10_000 else f"{fixed(metres / 1000, 1)} km"


def length_text(network: Network, segments: Floats) -> str:
    return metres_text(1000 * network.scale * distances(segments[:, :2], segments[:, 2:], network.geographic).sum())


def credit(network: Network) -> str:
    """For the streets, and for links that were laid along any."""
    cells = (cell for table in (network.links, network.candidates) for cell in table.attributes.get(CREDIT, ()))
    own = network.streets.credit if network.streets else ""
    return own or next((str(cell) for cell in cells if cell), "")


def names_along(table: Links, row: int) -> str:
    return listed(list(dict.fromkeys(str(table.attribute(ALONG)[row]).split("; "))))


def _trench(table: Links) -> Floats:
    """Each row's metres, apart from drops."""
    return sum((each for kind, each in metres_by_kind(table).items() if kind != DROP), np.zeros(len(table)))


def dug_by_kind(plan: Plan) -> dict[str, float]:
    """In metres, most first."""
    totals = {kind: float(each[plan.rows].sum()) for kind, each in metres_by_kind(plan.network.candidates).items()}
    return {kind: totals[kind] for kind in sorted(totals, key=lambda kind: -totals[kind]) if totals[kind]}


def length_built(plan: Plan) -> float:
    """In metres, for a plan with runs. It is 0 for any other, and if a link's length is not known."""
    built, dug = plan.network.candidates.take(plan.rows), sum(dug_by_kind(plan).values())
    others = kilometres(plan.network, built.take(where(~is_run(built)))) if dug else np.zeros(0)
    return float(np.nan_to_num(dug + 1000 * others.sum()))


def single_trench(network: Network, cut: Cut) -> tuple[str, float] | None:
    """Its streets and metres, if the cut is one run."""
    if cut.size != 1 or cut.group or not len(cut.links):
        return None
    table, row = network.numbered(int(cut.links[0]))
    if not table.attribute(ALONG)[row]:
        return None
    names, ends = names_along(table, row), (table.source[row], table.target[row])
    mouths = (network.sites.name[end].partition(" ")[2] for end in ends if not network.own_sites[end])
    off = next((f" off {mouth}" for mouth in mouths if mouth and names.startswith(UNNAMED)), "")
    return names + off, float(_trench(table.take([row]))[0])


def single_trench_text(network: Network, cut: Cut) -> str:
    if (found := single_trench(network, cut)) is None:
        return ""
    (names, metres), sites = found, site_names(network, cut.cut_off)
    return f"{sites} can be reached only along {names}: {metres_text(metres)} of single trench."


def dead_ends_text(plan: Plan) -> str:
    """If they are all that keeps the plan from its target."""
    found = [single_trench(plan.network, cut) for cut in plan.shortfalls]
    if not found or None in found:
        return ""
    sites = len(np.unique(np.concatenate([cut.cut_off for cut in plan.shortfalls])))
    metres, lie = metres_text(sum(each[1] for each in found if each)), "lies" if sites == 1 else "lie"
    streets, links = plan.network.streets, len(plan.network.links) + len(plan.rows)
    is_restricted = streets is not None and (streets.never.any() or {*streets.closed} > {*CLOSED_AT_FIRST})
    is_restricted |= bool((plan.network.candidates.rule == Rule.NEVER).any())
    cause = " Ways that are ruled out may be the cause." * bool(is_restricted)
    if len(found) == links:
        return f"No site can have a second trench, so all {metres} are single.{cause}"
    return (
        f"{count(sites, 'site')} {lie} on or behind a dead end, where no second trench can be dug: {metres} in all. "
        f"All the rest is protected.{cause}"
    )


def outcome(plan: Plan) -> str:
    """Of a plan that falls short of its target."""
    if apart := sum(len(cut.cut_off) for cut in plan.shortfalls if not cut.size and not cut.group):
        return f"{count(apart, 'site')} cannot be reached at all. The others get as many paths as the streets allow."
    return dead_ends_text(plan) or "Every site gets as many paths as the streets allow."


def off_the_streets_text(network: Network, sites: Ints) -> str:
    """Why the first of these sites stands on no street, if it does not."""
    if (streets := network.streets) is None or not len(sites):
        return ""
    name, place, every = network.sites.label(sites[0]), points_of(network)[sites[:1]], streets.stretches
    if np.isnan(place).any():
        return f"{name} has no position, so it stands on no street."
    plane, steps = Plane.around(every.points, network.geographic, network.km_per_unit), every.steps
    spots, steps = plane.forward(every.points), steps[streets.is_open[every.owner[steps]]]
    gap = nearest_on(plane.forward(place), spots[steps], spots[steps + 1])[1].min(initial=np.inf)
    if gap <= LONGEST_DROP:
        return f"No street that may be dug leads from {name} to the others."
    if np.isinf(gap):
        return "No kind of way may be dug."
    return f"{name} is {metres_text(gap)} from the nearest street. Move it, or load the streets around it."


def picked_text(network: Network, stretches: Ints) -> list[str]:
    """A title, and details."""
    assert network.streets is not None
    every = network.streets.stretches
    metres = length_text(network, every.segments(stretches))
    never, is_open = network.streets.never[stretches], network.streets.is_open[stretches]
    rule = ["Never build"] if never.all() else ["Of a kind that is not dug"] * (not is_open.any())
    if len(stretches) > 1:
        return [f"{amount(len(stretches))} stretches of street", metres, *rule]
    name, kind, structure = (column[stretches[0]] for column in (every.name, every.kind, every.structure))
    return [name or "Unnamed way", f"{metres} of {kind.replace('_', ' ')} {structure}".strip(), *rule]
