"""A plan along streets answers a network that has its runs. These take the runs out, and put them in."""

from dataclasses import replace

import numpy as np

from planner.core.arrays import ints, mask_of, where
from planner.core.model.edits import Change, SetField, Steps
from planner.core.model.estimates import model_in_force
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.core.model.risk_areas import regrouped
from planner.core.model.runs import is_branch_point, is_undecided_run
from planner.core.model.splitting import without_idle_taps


def without_runs(network: Network) -> Network:
    """The question that the planner has asked, with the prices in force."""
    if network.streets is None:
        return network
    table = network.candidates
    is_grouped = regrouped(table.risk_groups, {}, gone=[area.name for area in network.risk_areas]) != ""
    is_loose = is_undecided_run(table) & ~is_grouped
    table, is_kept = table.without(where(is_loose)), ~is_branch_point(network.sites)
    links = without_idle_taps(replace(network, candidates=table)).links
    is_kept[np.concatenate([table.source, table.target, links.source, links.target])] = True
    sites, new_row = network.sites.take(where(is_kept)), ints(np.cumsum(is_kept) - 1)
    network = replace(network, sites=sites, links=links.renumbered(new_row), candidates=table.renumbered(new_row))
    return replace(network, pricing=model_in_force(network))


def is_same_question(plan: Plan, network: Network) -> bool:
    """Whether the plan is for this network, whichever runs that has now."""
    return not plan.disowned and without_runs(plan.network).same_problem(without_runs(network))


def with_plan(project: Project, plan: Plan) -> Project:
    """With its runs too, unless the network has changed since."""
    if plan.is_for(project.network) or not is_same_question(plan, project.network):
        return replace(project, plan=plan)
    bare, planned = without_runs(project.network), plan.network
    sites = bare.sites.plus(planned.sites.take(np.arange(len(bare.sites), len(planned.sites))))
    runs = planned.candidates.take(np.arange(len(bare.candidates), len(planned.candidates)))
    # A link that the plan taps is the plan's, in pieces. The others keep whatever has been said of them since.
    row = np.arange(len(planned.links))
    is_whole = mask_of(len(row), where(planned.links.target[: len(bare.links)] == bare.links.target))
    links = bare.links.plus(planned.links).take(np.where(is_whole, row, row + len(bare.links)))
    network = replace(bare, sites=sites, links=links, candidates=bare.candidates.plus(runs))
    return replace(project, network=network, plan=plan)


def taking(project: Project, plan: Plan) -> Change:
    """The same as an edit."""
    network = with_plan(project, plan).network
    with_runs = () if network is project.network else (SetField("network", network),)
    return Steps((*with_runs, SetField("plan", plan)))
