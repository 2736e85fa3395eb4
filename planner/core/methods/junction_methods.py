"""Whether a network takes the methods for optional junctions. Their kernels are loaded only for one that may."""

from importlib import import_module

from planner.core.demands.instance import Instance
from planner.core.model.network import Network

# With fewer junctions than this, and more than one path, the ordinary search does as well.
_LEAST_SHARE = 0.1


def has_junctions(instance: Instance) -> bool:
    junctions = int(((instance.needs.site_k == 0) & (instance.options.degree > 0)).sum())
    return junctions > 0 and (instance.k == 1 or junctions >= _LEAST_SHARE * instance.built.size)


def has_loose_junctions(instance: Instance) -> bool:
    """Such as a budget need not reach."""
    return bool(instance.options.touching(instance.needs.first_k == 0).any())


def import_if_needed(network: Network) -> None:
    """Before the clock starts, so that their kernels are loaded with the others."""
    if network.streets is not None or (network.sites.k == 0).any():
        import_module("planner.core.methods.budget_with_junctions")
