"""Adds streets, prices and suggested candidates to a project, as the flags ask."""

from dataclasses import replace

from planner.cli.flags import Offers
from planner.cli.pairs import pairs, settings
from planner.cli.terminal import complain, status_line, tell_notes
from planner.core.errors import PlannerError
from planner.core.model.estimates import model_in_force, repriced
from planner.core.model.network import Network
from planner.core.model.placement import can_be_placed, is_placed_by_name
from planner.core.model.price_model import RATE_OF, PriceModel
from planner.core.model.project import Project
from planner.core.model.streets import BRIDGE, DROP, TUNNEL
from planner.core.model.target import Target
from planner.formats.assembly.meaning.numbers import may_be_one_currency
from planner.formats.read_context import Reading
from planner.formats.read_options import ReadOptions

_PRICE_SETTINGS: dict[str, type] = {"fixed": float, "rate": float, "detour": float}
_SUGGEST_SETTINGS: dict[str, type] = {"kind": str, "neighbours": int, "distance": float, **_PRICE_SETTINGS}


def with_offers(project: Project, offers: Offers, snap: float | None) -> Project:
    network = project.network
    if offers.streets or offers.dig:
        network = _with_streets(network, offers, snap)
    if offers.currency is not None:
        if len(network.candidates) and not may_be_one_currency(network.currency, offers.currency):
            complain(f"warning: the costs are in {network.currency}. --currency relabels them, and converts nothing.")
        network = replace(network, currency=offers.currency)
    if offers.price:
        network = _with_prices(network, offers)
    if offers.suggests:
        network = _with_suggestions(network, project.target, offers)
    return replace(project, network=network)


def _with_streets(network: Network, offers: Offers, snap: float | None) -> Network:
    from planner.formats.streets import add_streets

    answers = pairs("--dig", offers.dig)
    for kind, answer in answers.items():
        if answer not in ("yes", "no"):
            raise PlannerError(f'--dig {kind} takes yes or no, not "{answer}".')
    if offers.streets:
        *unread, file = offers.streets
        if unread:
            complain(f"warning: only the last --streets is read. Merge {unread[0].name} and {file.name} to use both.")
        with status_line() as show:
            reading = Reading(ReadOptions(snap=snap), show)
            network = add_streets.with_streets(network, file, reading)
        tell_notes(reading.notes, reading.warnings)
    return add_streets.digging(network, {kind: answer == "yes" for kind, answer in answers.items()})


def _with_prices(network: Network, offers: Offers) -> Network:
    kinds = [*network.streets.kinds, BRIDGE, TUNNEL, DROP] if network.streets else []
    amounts = settings("--price", offers.price, _PRICE_SETTINGS | {RATE_OF + kind: float for kind in kinds})
    if model_in_force(network).is_length and "rate" not in amounts and amounts.keys() - _PRICE_SETTINGS:
        complain("warning: no rate is set for the other kinds of way, so they cost 1 per km. Give --price rate=N.")
    is_afresh = "rate" in amounts and not network.pricing.is_given
    network = repriced(network, (PriceModel() if is_afresh else model_in_force(network)).given(**amounts))
    if not (offers.suggests or network.streets or network.candidates.estimated.any()):
        complain("note: every cost is a quote, so --price changes none. It applies to candidates that are added.")
    return network


def _with_suggestions(network: Network, target: Target, offers: Offers) -> Network:
    from planner.core.candidates.suggest import suggest

    if can_be_placed(network) and not is_placed_by_name(network).any():
        complain("note: if the sites with no position are named for towns, --place-by-name puts them there.")
    given = settings("--suggest-with", offers.suggest_with, _SUGGEST_SETTINGS)
    if network.pricing.is_given:
        given = {name: getattr(network.pricing, name) for name in _PRICE_SETTINGS} | given
    given.setdefault("kind", "within" if "distance" in given else "nearby")
    grown = suggest(network, target, **given)
    for note in grown.notes[len(network.notes) :]:
        complain(f"note: {note}")
    return grown
