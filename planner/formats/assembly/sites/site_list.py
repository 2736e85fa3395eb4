"""Gathers sites from sheets, and finds the site that a link's end names."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints
from planner.core.errors import PlannerError, unknown_site
from planner.core.model.limits import check_counts
from planner.core.model.network import Network
from planner.core.model.tables import Sites
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import taken_as
from planner.formats.assembly.sites.misspellings import Misspellings
from planner.formats.assembly.sites.site_rows import site_rows
from planner.formats.assembly.sites.tips import places_at_tips
from planner.formats.cells import fault_in
from planner.formats.read_context import Reading
from planner.formats.sheet import ENDS, Sheet

_DEGREES_APART = 0.01
"""About a kilometre: more than two surveys of one site would differ by."""


class SiteList:
    """Once any sheet has listed sites, an end that names no site is an error. Until then, it makes one.

    The table is put together once, at the end, so that a thousand small sheets cost no more than one large one.
    """

    def __init__(self, base: Network, reading: Reading) -> None:
        self._reading = reading
        self._tables, self._updates = [base.sites], list[tuple[Ints, Sites]]()
        self._misspellings = Misspellings(base.sites, reading)
        self._named_only: list[str] = []
        self.ids: list[str] = base.sites.ids.tolist()
        self._names: list[str] = base.sites.name.tolist()
        self._x: list[float] = base.sites.x.tolist()
        self._y: list[float] = base.sites.y.tolist()
        self._rows = dict(base.site_rows)
        self._own_rows: dict[str, dict[str, int]] = {}
        """For each network with ids that others had taken: where its sites went."""
        self._copies = Counter[str]()
        self._by_likeness: dict[str, str] | None = None
        self._by_name: dict[str, int] | None = None
        self._id_columns: list[str] = []
        self.geographic: bool | None = base.geographic if np.isfinite(base.sites.x).any() else None

    @property
    def is_listed(self) -> bool:
        return bool(self._id_columns)

    def has(self, site: str) -> bool:
        return site in self._rows

    def known(self, names: Sequence[str]) -> Ints:
        """The row of the site that has each as its id or its name, or -1."""
        return ints([self._rows.get(site, self._names_in_use().get(site, -1) if site else -1) for site in names])

    def table(self) -> Sites:
        self._extend(Sites())
        whole = Sites.joined(self._tables)
        columns = {name: getattr(whole, name).copy() for name in Sites.COLUMNS}
        attributes = {name: values.copy() for name, values in whole.attributes.items()}
        for rows, new in self._updates:  # what the later rows say replaces what was known; their blanks do not
            for name, (_, blank) in Sites.COLUMNS.items():
                values = getattr(new, name)
                columns[name][rows[values != blank]] = values[values != blank]
            for name, values in new.attributes.items():
                said = np.array([cell is not None for cell in values])
                attributes.setdefault(name, np.full(len(whole), None))[rows[said]] = values[said]
        return whole.replace(attributes=attributes, **columns | {"x": self._x, "y": self._y})

    def points(self, rows: Ints | None = None) -> Floats:
        if rows is None:
            return np.column_stack([self._x, self._y])
        return np.array([(self._x[row], self._y[row]) for row in rows.tolist()]).reshape(-1, 2)

    def add(self, part: Understood) -> None:
        sheet = part.sheet
        new, geographic = site_rows(part, self._reading)
        if np.isfinite(new.x).any():
            self.set_geographic(sheet, geographic)
        if len(new):
            self._id_columns.append(sheet.name if sheet.layer else f'"{part.fields["id"]}" in {sheet.name}')
        strangers = [] if sheet.layer else self._strangers(sheet, new)
        if strangers:
            new = self._renamed(sheet, new, strangers)
        first_at = {site: at for at, site in reversed(list(enumerate(new.ids.tolist()))) if site not in self._rows}
        fresh = ints(sorted(first_at.values()))
        self._extend(new if len(fresh) == len(new) else new.take(fresh))
        if len(fresh) < len(new):
            again = new.without(fresh)
            rows = ints([self._rows[site] for site in again.ids.tolist()])
            self._updates.append((rows, again))
            for row, x, y in zip(rows.tolist(), again.x.tolist(), again.y.tolist(), strict=True):
                if not math.isnan(x):
                    self._x[row], self._y[row] = x, y
            self._reading.note(f"{sheet.name}: {count(len(again), 'site')} had been listed before, and got no copy.")

    def add_points(self, ids: list[str], points: Floats) -> None:
        self._extend(Sites(ids, x=points[:, 0], y=points[:, 1]))

    def find(self, part: Understood, ends: Sequence[Sequence[str]], needed: Mask, may_add: bool = False) -> Ints:
        """The rows of the sites that a column of sources and one of targets name; -1 for one not `needed`."""
        rows, own = self._rows, self._own_rows.get(part.sheet.network, {})
        found = np.column_stack([ints([rows.get(site, -1) for site in column]) for column in ends])
        for side, column in enumerate(ends if own else ()):
            found[:, side] = [own.get(site, row) for site, row in zip(column, found[:, side].tolist(), strict=True)]
        lacking, sides = np.nonzero((found < 0) & needed[:, None])
        found[lacking, sides] = [
            rows[site] if (site := ends[end][row]) in rows else self._resolve(part, row, site, ENDS[end], may_add)
            for row, end in zip(lacking.tolist(), sides.tolist(), strict=True)
        ]
        check_counts(len(self.ids), 0)
        return found

    def admit(self, part: Understood, names: Sequence[str]) -> None:
        """Makes a site of each name that is none yet, unless the sites have been listed."""
        for name in names if not self.is_listed else ():
            if name and name not in self._rows and not fault_in(name):
                self._resolve(part, 0, name, "source", may_add=True)

    def place(self, sheet: Sheet, ends: Ints, tips: Floats) -> None:
        """Puts each site that has no position at the end of a line that names it."""
        self.set_geographic(sheet, bool(sheet.geographic))
        known = self.points(ends.ravel()).reshape(-1, 2, 2)
        for row, (x, y) in places_at_tips(ends, tips, known).items():
            self._x[row], self._y[row] = x, y

    def set_geographic(self, sheet: Sheet, geographic: bool) -> None:
        if self.geographic not in (None, geographic):
            kinds = ("plain x and y", "longitude and latitude")
            raise PlannerError(
                f"{sheet.name}: its positions are {kinds[geographic]}, and the others are {kinds[not geographic]}."
            )
        self.geographic = geographic

    def _extend(self, new: Sites) -> None:
        if self._named_only:
            self._tables.append(Sites(self._named_only))
            self._named_only = []
        self._rows.update((site, row) for row, site in enumerate(new.ids.tolist(), start=len(self.ids)))
        self._tables.append(new)
        for held, column in ((self.ids, new.ids), (self._names, new.name), (self._x, new.x), (self._y, new.y)):
            held.extend(column.tolist())
        self._by_likeness = self._by_name = None
        check_counts(len(self.ids), 0)

    def _strangers(self, sheet: Sheet, new: Sites) -> list[int]:
        """The rows whose ids are taken by other sites. Once one id means something else, no shared id is believed."""
        renamed, moved, unconfirmed = [], [], []
        facts = zip(new.ids.tolist(), new.name.tolist(), new.x.tolist(), new.y.tolist(), strict=True)
        for at, (site, name, x, y) in enumerate(facts if self._rows else ()):
            if (row := self._rows.get(site)) is None:
                continue
            apart = math.hypot(x - self._x[row], y - self._y[row])  # NaN if either has no position
            known = self._names[row]
            if name and name == known:
                continue
            is_renamed = bool(name) and bool(known or name in self._names_in_use())
            if is_renamed:
                renamed.append(at)
            if self.geographic and apart > _DEGREES_APART:
                moved.append(at)
            if is_renamed or not apart <= _DEGREES_APART:
                unconfirmed.append(at)
        if sheet.network and moved:
            return unconfirmed
        if in_a_file := [at for at in moved if self._rows[new.ids[at]] >= len(self._tables[0])]:
            clash = f'the id "{new.ids[in_a_file[0]]}" lies elsewhere in another file.'
            raise sheet.error(in_a_file[0], f"{clash} The files must agree on ids.")
        if swapped := [at for at in renamed if new.name[at] in self._names_in_use()]:
            at = swapped[0]
            elsewhere = self._names[self._rows[new.ids[at]]] or "another site"
            clash = f'the id "{new.ids[at]}" is {new.name[at]} here, and {elsewhere} elsewhere.'
            raise sheet.error(at, f"{clash} The files must agree on ids.")
        if sheet.network and renamed:
            return unconfirmed
        if changed := sorted({*renamed, *moved}):
            self._reading.warn(
                f"{sheet.name} gives another name or position to {count(len(changed), 'id')} listed before: "
                f"{listed(new.ids[changed[:5]].tolist(), len(changed))}. They were taken to be the same sites."
            )
        return []

    def _renamed(self, sheet: Sheet, new: Sites, strangers: list[int]) -> Sites:
        ids, own = new.ids.tolist(), dict[str, str]()
        taken = set(ids)
        for at in strangers:
            site = ids[at]
            while ids[at] in self._rows or ids[at] in taken:
                self._copies[site] += 1
                ids[at] = f"{site} ({self._copies[site] + 1})"
            own[site] = ids[at]
        fresh = [site for site in dict.fromkeys(ids) if site not in self._rows]
        rows = {site: row for row, site in enumerate(fresh, start=len(self.ids))}
        self._own_rows[sheet.network] = {site: rows[copy] for site, copy in own.items()}
        self._reading.warn(
            f"{sheet.name} uses {count(len(own), 'id')} for other sites than an earlier file does. They were kept "
            f"apart, as {listed(list(own.values()))}."
        )
        return new.replace(ids=ids)

    def _names_in_use(self) -> dict[str, int]:
        """The row of each name, or -1 if several sites share it."""
        if self._by_name is None:
            self._by_name = {}
            for row, name in enumerate(self._names):
                self._by_name[name] = -1 if name in self._by_name else row
        return self._by_name

    def _resolve(self, part: Understood, row: int, site: str, end: str, may_add: bool) -> int:
        sheet = part.sheet
        if not site:
            raise sheet.error(row, f"the {end} is missing.{taken_as(part.fields[end], end)}")
        if (named := self._names_in_use().get(site, -1)) >= 0:
            self._reading.note(f"{sheet.name}: some ends are sites' names and not their ids, and were matched by name.")
            return self._rows.setdefault(site, named)
        if self._by_likeness is None:
            self._by_likeness = {_likeness(known): known for known in self._rows}
        twin = self._by_likeness.setdefault(_likeness(site), site)
        if twin != site:
            is_same = re.fullmatch(r"\d+(\.0+)?", site) or unicodedata.normalize("NFC", twin) == site
            cause = f'{sheet.place(row)}: "{site}" differs from the site "{twin}" only in case or spacing.'
            if is_same or self._reading.ask("case", cause) == "same":
                self._reading.note(f'"{site}" was taken to be the site "{twin}".')
                return self._rows.setdefault(site, self._rows[twin])
        if not may_add and self.is_listed:
            shared = f'several sites are called "{site}". Give the id of one.' if site in self._names_in_use() else ""
            ids = f" The sites' ids come from {listed(self._id_columns)}."
            raise sheet.error(row, f"{shared or unknown_site(site, self.ids)}{taken_as(part.fields[end], end)}{ids}")
        if not may_add and (meant := self._misspellings.meant(site, sheet.place(row))) is not None:
            return self._rows.setdefault(site, meant)
        return self._add_named(site)

    def _add_named(self, site: str) -> int:
        self._rows[site] = len(self.ids)
        self.ids.append(site)
        self._named_only.append(site)
        self._names.append("")
        self._x.append(math.nan)
        self._y.append(math.nan)
        return self._rows[site]


def _likeness(site: str) -> str:
    if site[-1] == "0" and "." in site:
        return re.sub(r"^(\d+)\.0+$", r"\1", site)
    return " ".join(unicodedata.normalize("NFC", site).casefold().split())
