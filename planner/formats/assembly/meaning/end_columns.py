"""Finds the two columns that hold a link's ends."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from planner.core.model.network import Network
from planner.core.phrases import listed
from planner.formats.assembly.meaning.evidence import Evidence, Remark, Understood
from planner.formats.assembly.meaning.headers import (
    SITE_FIELDS,
    cost_headers,
    end_headers,
    headers_for,
    opposite_headers,
    stand_in_ids,
)
from planner.formats.assembly.meaning.numbers import holds_amounts
from planner.formats.assembly.meaning.titles import kind_named, names_links, names_sites
from planner.formats.cells import distinct, end_texts
from planner.formats.sheet import ENDS, Sheet

Pair = tuple[str, str]
_BARE_ENDS, _BARE_COST = ("column 1", "column 2"), "column 3"
_ROWS_TRIED, _COLUMNS_TRIED = 1000, 40
# Below 1, so that one mistyped end gives its own error and does not hide the whole column.
_MOSTLY = 0.8
_DATE_OR_MEASURE = re.compile(r"\d{4}-\d\d(-\d\d.*)?|\d\d?[/.]\d\d?[/.]\d{2,4}|\d\d?:\d\d.*|-?\d+[.,]\d*[1-9]\d*")


class KnownSites:
    """The values by which the open network and the sheets of sites seem to know their sites."""

    def __init__(self, parts: Sequence[Understood], base: Network) -> None:
        self._sheets = [part.sheet for part in parts if _may_list_sites(part)]
        self._base = base

    @cached_property
    def _values(self) -> dict[str, set[str]]:
        found = {"": {*self._base.site_rows, *self._base.sites.name.tolist()} - {""}}
        for sheet in self._sheets:
            headers = _id_headers(sheet)
            found[sheet.name] = set().union(*(distinct(sheet.columns[h]) for h in headers or list(sheet.columns)[:1]))
        return found

    @cached_property
    def _listings(self) -> Counter[str]:
        return Counter(value for values in self._values.values() for value in values)

    def share(self, values: Sequence[str], asking: Sheet) -> float:
        """Of those that are not blank, how many another sheet lists."""
        filled = list(filter(None, values))
        if not filled or (not len(self._base.sites) and all(sheet is asking for sheet in self._sheets)):
            return 0
        own = self._values.get(asking.name, ())
        return sum(self._listings[value] > (value in own) for value in filled) / len(filled)


def _id_headers(sheet: Sheet) -> list[str]:
    return [*headers_for("id", SITE_FIELDS, sheet.columns), *stand_in_ids(sheet.columns)]


def _may_list_sites(part: Understood) -> bool:
    sheet = part.sheet
    is_links = part.has_ends or bool(end_headers(sheet.columns))
    return sheet.layer in ("points", "areas") or part.role == "sites" or not (sheet.layer or part.role or is_links)


@dataclass(frozen=True)
class _Trial:
    """The first rows of two columns, read as links."""

    ones: list[str]
    others: list[str]

    @classmethod
    def of(cls, sheet: Sheet, pair: Pair) -> "_Trial":
        return cls(*(end_texts(sheet.columns[header][:_ROWS_TRIED]) for header in pair))

    @cached_property
    def links(self) -> set[Pair]:
        pairs = zip(self.ones, self.others, strict=True)
        return {(one, other) for one, other in pairs if one and other and one != other}

    @property
    def is_varied(self) -> bool:
        """Whether most rows would be links of their own."""
        return len(self.links) >= _MOSTLY * len(self.ones) > 0

    @property
    def holds_names(self) -> bool:
        return not (all(_DATE_OR_MEASURE.fullmatch(value) for link in self.links for value in link) or self.is_chainage)

    @property
    def looks_like_links(self) -> bool:
        return self.is_varied and self.holds_names and self.chains

    @property
    def is_chainage(self) -> bool:
        """Distances along a route: from 0, always rising, and in long strides."""
        if not self.links or not all(value.isdecimal() and len(value) < 10 for link in self.links for value in link):
            return False
        strides = [(int(one), int(other)) for one, other in self.links]
        return min(strides)[0] == 0 and all(other >= one + 10 for one, other in strides)

    @property
    def chains(self) -> bool:
        """In a network, many a site is the source of one link and the target of another."""
        return not {one for one, _ in self.links}.isdisjoint(other for _, other in self.links)


def take_known_ends(part: Understood, sites: KnownSites) -> None:
    """Of the pairs of headers that we know, the one that the data bears out best."""
    sheet, pairs = part.sheet, end_headers(part.sheet.columns)
    if part.has_ends or not pairs:
        return
    best = pairs[0]
    if len(pairs) > 1 and not sheet.begins_like_ours:
        trials = {pair: _Trial.of(sheet, pair) for pair in pairs}
        most_links = max(len(trial.links) for trial in trials.values())

        def support(pair: Pair) -> tuple[bool, ...]:
            trial = trials[pair]
            are_sites = sites.share(trial.ones + trial.others, sheet) >= _MOSTLY
            return are_sites, trial.holds_names, 2 * len(trial.links) > most_links, trial.chains

        best = max(pairs, key=support)
        rivals = [_quoted(pair) for pair in pairs if pair != best and trials[pair].links and trials[pair].holds_names]
        if rivals:
            is_settled = support(best)[0] and sum(support(pair)[0] for pair in pairs) == 1
            part.remarks.append(_remark(sheet, best, f"and not {listed(rivals)}", is_warning=not is_settled))
    trial = _Trial.of(sheet, best) if sheet.layer else None
    if trial and trial.is_chainage and sites.share(trial.ones + trial.others, sheet) < _MOSTLY:
        return
    for end, header in zip(ENDS, best, strict=True):
        part.take(end, header, Evidence.HEADER)


def take_ends_by_data(part: Understood, sites: KnownSites, named_ends: set[str]) -> None:
    """For a sheet whose headers name no ends: two columns of sites, else two that pair up and chain."""
    sheet = part.sheet
    if _is_plainly_sites(part, named_ends) or any(part.evidence_for(end) for end in ENDS):
        return
    if len(sheet.columns) > 2 and ("column 2" in sheet.columns or sites.share(list(sheet.columns)[:2], sheet) == 1):
        return  # with no header, a third column could be an id, a price or a status
    own = [header for field in ("id", "name") for header in headers_for(field, SITE_FIELDS, sheet.columns)[:1]]
    taken = {*cost_headers(sheet.columns), *own, *part.fields.values()}
    headers = [header for header in sheet.columns if header not in taken][:_COLUMNS_TRIED]
    opposites = opposite_headers(headers)
    of_sites = [h for h in headers if sites.share(end_texts(sheet.columns[h][:_ROWS_TRIED]), sheet) >= _MOSTLY]
    pairs = [pair for pair in combinations(of_sites, 2) if _Trial.of(sheet, pair).is_varied]
    # Small numbers in any two columns match numbered sites, so they need a sheet that can hold nothing but links.
    if sheet.layer or (own and not part.holds_links and not names_links(sheet.title)):
        pairs = [pair for pair in pairs if pair in opposites or not _are_numbers(_Trial.of(sheet, pair))]
    if pairs:
        best = next((pair for pair in pairs if pair in opposites), pairs[0])
        is_sure = len(pairs) == 1 and (best in opposites or not _are_numbers(_Trial.of(sheet, best)))
        _take(part, best, Evidence.DATA, _remark(sheet, best, "since they hold sites", is_warning=not is_sure))
        if not sheet.layer and sites.share(best, sheet) == 1:
            _read_header_as_row(part)
        return
    for pair in opposites if not sheet.layer else ():
        if _Trial.of(sheet, pair).looks_like_links:
            remark = _remark(sheet, pair, "since they share values", is_warning=not _is_a_bare_link_list(part))
            _take(part, pair, Evidence.SHAPE, remark)
            return


def _is_a_bare_link_list(part: Understood) -> bool:
    """Two columns and no header. They could also be numbered sites and their weights, each site once."""
    sheet = part.sheet
    if tuple(sheet.columns) != _BARE_ENDS:
        return False
    trial = _Trial.of(sheet, _BARE_ENDS)
    may_list_sites = _are_numbers(trial) and len(set(trial.ones)) == len(trial.ones)
    return part.holds_links or names_links(sheet.title) or not may_list_sites


def take_bare_candidates(part: Understood, named_ends: set[str]) -> None:
    """Candidates need a cost, so three columns with no header can be read once the first two prove to be sites."""
    sheet = part.sheet
    is_offered = part.role == "candidates" or kind_named(sheet.title) == "candidates"
    if not is_offered or tuple(sheet.columns) != (*_BARE_ENDS, _BARE_COST) or part.fields:
        return
    trial, costs = _Trial.of(sheet, _BARE_ENDS), sheet.columns[_BARE_COST]
    if named_ends.issuperset(trial.ones + trial.others) and holds_amounts(costs, is_called_money=True):
        is_doubtful = named_ends.issuperset(distinct(costs))  # the first column could then be an id or the cost
        why = f'since they hold sites, and "{_BARE_COST}" as the cost'
        _take(part, _BARE_ENDS, Evidence.DATA, _remark(sheet, _BARE_ENDS, why, is_warning=is_doubtful))
        part.take("cost", _BARE_COST, Evidence.DATA)


def likely_ends(sheet: Sheet, headers: list[str]) -> Pair | None:
    """Two columns to suggest to the user, on too little evidence to go by them."""
    pairs = combinations(headers[:8], 2)
    return next((pair for pair in pairs if _Trial.of(sheet, pair).looks_like_links), None)


def _is_plainly_sites(part: Understood, named_ends: set[str]) -> bool:
    sheet = part.sheet
    if sheet.layer or part.holds_links:
        return False
    has_positions = any(headers_for(axis, SITE_FIELDS, sheet.columns) for axis in ("latitude", "y"))
    ids = _id_headers(sheet)[:1]
    is_named_by_links = any(
        not named_ends.isdisjoint(value for value in distinct(sheet.columns[header]) if not value.isdigit())
        for header in ids
    )
    return has_positions or names_sites(sheet.title) or is_named_by_links


def _are_numbers(trial: _Trial) -> bool:
    return all(value.isdigit() for link in trial.links for value in link)


def _take(part: Understood, pair: Pair, evidence: Evidence, remark: Remark) -> None:
    for end, header in zip(ENDS, pair, strict=True):
        part.take(end, header, evidence)
    part.remarks.append(remark)


def _read_header_as_row(part: Understood) -> None:
    sheet = part.sheet
    columns = {header: [header, *cells] for header, cells in sheet.columns.items()}
    shapes = None if sheet.shapes is None else [None, *sheet.shapes]
    part.sheet = replace(sheet, columns=columns, numbers=[sheet.numbers[0] - 1, *sheet.numbers], shapes=shapes)
    part.remarks.append(Remark(f"{sheet.name} has no header: its first row names sites, and was read as a link."))


def _quoted(pair: Pair) -> str:
    return f'"{pair[0]}" and "{pair[1]}"'


def _remark(sheet: Sheet, pair: Pair, why: str, is_warning: bool) -> Remark:
    advice = "To change that, use --column source=HEADER and --column target=HEADER."
    return Remark(f"{sheet.name}: {_quoted(pair)} were taken as the links' ends, {why}. {advice}", is_warning)
