"""What a target makes of a network's supplies."""

from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.target import Target

_YES = {"yes", "y", "true", "1", "1.0", "x", "✓", "✔", "supply"}
_YES |= {"ja", "j", "oui", "si", "sí", "sim", "wahr", "waar", "vrai"}
_NO = {"", "no", "n", "false", "0", "0.0", "-", "nein", "nee", "non", "não", "falsch", "onwaar", "faux", "none", "nan"}


def marks_a_supply(cell: object) -> bool | None:
    """None if it is neither a yes nor a no."""
    word = str(cell).strip().casefold()
    return True if word in _YES else False if word in _NO else None


def is_to_supply(network: Network, target: Target) -> bool:
    """Until some site is marked, a network can only be described by its sites' paths to each other."""
    return target.to_supply and bool(network.sites.supply.any())


def require_supplies(network: Network) -> None:
    if not network.sites.supply.any():
        raise PlannerError('no site is marked as a supply. Put yes in the sites\' column "supply" for each one.')


def most_paths_asked(network: Network, target: Target) -> int:
    """A supply asks for none."""
    return int(network.sites.paths_asked(target.k)[~network.sites.supply].max(initial=1))


def supplies_may_fail(network: Network, target: Target) -> bool:
    """With fewer supplies than some site's k, its paths could not all end at different ones."""
    return int(network.sites.supply.sum()) >= most_paths_asked(network, target)
