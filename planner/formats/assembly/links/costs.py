"""Reads a sheet's costs, and settles what becomes of candidates that have none."""

import numpy as np

from planner.core.arrays import Column, Floats, where
from planner.core.errors import PlannerError
from planner.core.model.limits import MOST_COST
from planner.core.phrases import count, listed
from planner.formats.assembly.links.price_terms import currency_beside, tell_of_free, warn_of_unlike_prices
from planner.formats.assembly.links.statuses import ANSWERS, Status
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import currency_in, taken_as
from planner.formats.assembly.meaning.numbers import Numbers, holds_amounts, is_a_remark
from planner.formats.cells import text, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet


def costs_of(sheet: Sheet, fields: dict[str, str], status: Column, reading: Reading) -> tuple[Floats, str]:
    """And their currency. The cost is taken out of `fields` if its column must stay an attribute."""
    cost = np.full(len(sheet), np.nan)
    if "cost" not in fields:
        return cost, sheet.currency
    header, offered = fields["cost"], where((status == Status.CANDIDATE) | (status == Status.PLANNED))
    try:
        cost, currency = _read_costs(sheet, header, reading)
    except PlannerError:
        if len(offered) < len(sheet):
            del fields["cost"]  # nothing depends on what the other rows cost, so the column stays as it is
        if not len(offered):
            return cost, sheet.currency
        written = texts(sheet.columns[header])
        stated = [row for row in offered.tolist() if not is_a_remark(written[row])] or offered.tolist()
        cost[stated], currency = _read_costs(sheet.take(stated), header, reading)
    currency, priced = sheet.currency or currency or currency_in(header), offered[np.isfinite(cost[offered])]
    if sheet.is_ours:
        return cost, currency
    paid = priced[cost[priced] > 0]  # 0 is the same in any currency and for any term
    if sheet.is_a_table and not sheet.role:  # a matrix tells of its own
        warn_of_unlike_prices(sheet, paid, reading)
        tell_of_free(sheet, priced[cost[priced] == 0].tolist() if len(paid) else [], reading)
    return cost, currency or currency_beside(sheet, paid, reading)


def _read_costs(sheet: Sheet, header: str, reading: Reading) -> tuple[Floats, str]:
    reader = Numbers(sheet, [header], reading)
    cost = reader.column(header, "cost")
    if (is_wrong := (cost < 0) | (cost > MOST_COST)).any():
        row = int(is_wrong.argmax())
        fault = "negative" if cost[row] < 0 else "too large"
        raise sheet.error(row, f"the cost {cost[row]:g} is {fault}.{taken_as(header, 'cost')}")
    return cost + 0.0, reader.currency


def settling_unpriced(part: Understood, status: Column, cost: Floats, reading: Reading) -> Column:
    """The statuses once each planned link is a candidate, and each candidate has a cost or will get one."""
    sheet, is_planned = part.sheet, status == Status.PLANNED
    status = np.where(is_planned, Status.CANDIDATE, status)
    unpriced = (status == Status.CANDIDATE) & np.isnan(cost)
    if not unpriced.any():
        return status
    first = int(np.argmax(unpriced))
    marker = part.fields.get("status", "status")
    if np.isfinite(cost[status == Status.CANDIDATE]).any():
        written = text(part.cells("cost")[first])
        fault = f'"{written[:40]}" is not a number' if is_a_remark(written) else "is missing"
        cause, usual = f"the cost {fault}.{taken_as(part.fields['cost'], 'cost')}", None
    else:
        cause = f"the cost is missing, as it is for every candidate here.{taken_as(marker, 'status')}{_hint(part)}"
        # A map seldom has prices, but its planned routes do have lengths.
        is_an_aside = part.role == "links" and is_planned[unpriced].all()
        usual = "length" if sheet.layer else "skip" if is_an_aside else None
    answer = reading.ask("unpriced", f"{sheet.place(first)}: {cause}", usual)
    done = {"length": "priced by length", "existing": "read as existing", "skip": "left out"}[answer]
    which = count(int(unpriced.sum()), "planned link" if is_planned[unpriced].all() else "candidate")
    reading.tell("unpriced", f"{sheet.name}: {which} with no cost, {done}.{taken_as(marker, 'status')}")
    return np.where(unpriced, ANSWERS.get(answer, Status.CANDIDATE), status)


def _hint(part: Understood) -> str:
    """The costs may well be there, under a header that we do not know."""
    columns = part.sheet.columns
    numbers = [f'"{header}"' for header in part.spare_headers() if holds_amounts(columns[header], is_called_money=True)]
    if "cost" in part.fields or not numbers:
        return ""
    return f" The cost may be under {listed(numbers)}. To say so, use --column cost=HEADER."
