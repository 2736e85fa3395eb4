"""Gathers a model's sites and links, and turns them into sheets."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from planner.core.errors import PlannerError
from planner.core.phrases import count, listed
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.models.drawing_scale import Drawing, Units, interpreted
from planner.formats.sheet import Record, Sheet

Point = tuple[float, float]


class Site(NamedTuple):
    kind: str
    place: str
    """Where it is in the file, for messages."""
    attributes: Record
    name: str = ""


class Link(NamedTuple):
    kind: str
    place: str
    id: str
    source: str
    target: str
    attributes: Record
    km: float = math.nan
    """As the model states it."""
    risk_groups: str = ""


def number(cell: Any, place: str, what: str, blank: float | None = None) -> float:
    try:
        if blank is not None and not text(cell):
            return blank
        if math.isfinite(value := float(cell)):
            return value
    except (TypeError, ValueError):
        pass
    fault = f'"{text(cell)[:30]}", which is no number' if text(cell) else "missing"
    raise PlannerError(f"{place}: the {what} is {fault}.")


def as_value(cell: Any) -> Any:
    """A number if it is written as one."""
    try:
        return value if isinstance(cell, str) and math.isfinite(value := float(cell)) else cell
    except ValueError:
        return cell


class Model:
    def __init__(self, name: str, reading: Reading) -> None:
        self.name, self._reading = name, reading
        self.sites: dict[str, Site] = {}
        self.links: dict[str, Link] = {}
        self.points: dict[str, Point] = {}
        self.bends: dict[str, list[Point]] = {}
        """Of a link's route, between its ends."""
        self.supplies: set[str] = set()
        self.loads: dict[str, float] = {}
        self._out_of_service: set[str] = set()
        self._left_out = Counter[str]()

    def add_site(self, site_id: str, site: Site, in_service: bool = True) -> None:
        if not site_id:
            raise PlannerError(f"{site.place}: a {site.kind} has no id.")
        if site_id in self.sites:
            raise PlannerError(f'{site.place}: the id "{site_id}" is taken, by {self.sites[site_id].place}.')
        if in_service:
            self.sites[site_id] = site
        else:
            self._out_of_service.add(site_id)
            self._left_out[site.kind] += 1

    def add_link(self, link: Link, in_service: bool = True) -> str:
        """Returns its id, which gains its kind if another link has the same."""
        link_id = f"{link.kind} {link.id}" if link.id in self.links else link.id
        if link_id in self.links:
            raise PlannerError(f'{link.place}: the id "{link.id}" is taken, by {self.links[link_id].place}.')
        if all([self.has(link.source, link.place), self.has(link.target, link.place)]) and in_service:
            self.links[link_id] = link
        else:
            self._left_out[link.kind] += 1
        return link_id

    def has(self, site: str, place: str) -> bool:
        """Whether it is in service. One that the model lacks altogether is an error."""
        if site not in self.sites and site not in self._out_of_service:
            raise PlannerError(f'{place}: it names "{site}", which the model does not have. Is the file whole?')
        return site in self.sites

    def add_load(self, site: str, place: str, load: float) -> None:
        if self.has(site, place):
            self.loads[site] = self.loads.get(site, 0) + load

    def add_supply(self, site: str, place: str) -> None:
        if self.has(site, place):
            self.supplies.add(site)

    def sheets(self, units: Units, load_is: str = "") -> list[Sheet]:
        """`load_is` says what the loads are, for the note."""
        if not self.sites:
            raise PlannerError(f"{self.name}: the model has no sites in service. Is the file whole?")
        has_loads = any(load > 0 for load in self.loads.values())
        self._tell(load_is * has_loads)
        routes = [self._route(link_id, link) for link_id, link in self.links.items()]
        points = [np.array([self.points[site]]) if site in self.points else None for site in self.sites]
        stated = np.array([link.km for link in self.links.values()])
        drawn = interpreted(self.name, Drawing(points, routes, stated), units, self._reading)
        sites = [
            {"id": site_id, "name": site.name, "supply": "yes" * (site_id in self.supplies), "kind": site.kind}
            | ({"weight": round(max(self.loads.get(site_id, 0), 0), 9)} if has_loads else {})
            for site_id, site in self.sites.items()
        ]
        links = [
            {
                "id": link_id,
                "source": link.source,
                "target": link.target,
                "risk_groups": link.risk_groups,
                "kind": link.kind,
            }
            for link_id, link in self.links.items()
        ]
        sheets = [
            replace(self._sheet("site", sites, [site.attributes for site in self.sites.values()]), shapes=points),
            replace(self._sheet("link", links, [link.attributes for link in self.links.values()]), shapes=routes),
        ]
        return [
            replace(sheet, geographic=drawn.geographic, km_per_unit=drawn.km_per_unit) for sheet in sheets if len(sheet)
        ]

    def _sheet(self, noun: str, own: list[Record], attributes: list[Record]) -> Sheet:
        fields = {header: header for header in (own[0] if own else ()) if header != "kind"}
        records = [
            row | {f"original {name}" if name in row else name: cell for name, cell in more.items()}
            for row, more in zip(own, attributes, strict=True)
        ]
        return Sheet.of_records(
            f"{self.name} ({noun}s)", records, noun, role=f"{noun}s", fields=fields, is_a_model=True
        )

    def _route(self, link_id: str, link: Link) -> np.ndarray | None:
        if link.source not in self.points or link.target not in self.points:
            return None
        start, end, bends = self.points[link.source], self.points[link.target], self.bends.get(link_id, [])
        return np.array([start, *(bend for bend in bends if bend not in (start, end)), end])

    def _tell(self, load_is: str) -> None:
        name, reading = self.name, self._reading
        if self._left_out:
            kinds = listed([f"{kind} ({number})" for kind, number in self._left_out.items()])
            reading.warn(f"{name}: left out what is out of service: {kinds}.")
        if load_is:
            feeding = [site for site, load in self.loads.items() if load < 0 and site not in self.supplies]
            reading.note(f"{name}: a site's weight is its {load_is}.")
            if feeding:
                which = f"{count(len(feeding), 'site')} with a negative load ({listed(feeding)})"
                reading.warn(f"{name}: {which}, taken to weigh 0 and not to be a supply.")
        if not self.supplies:
            reading.note(f"{name} marks no site as a supply.")
        reading.note(
            f"{name}: the direction of links is ignored. A plan is for connectivity, not for pressure or flow."
        )
