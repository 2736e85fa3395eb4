"""The report's risks."""

from planner.core.model.plan import Plan
from planner.core.phrases import money
from planner.formats.exports.columns import Columns
from planner.formats.exports.findings import Findings
from planner.formats.exports.report.blocks import Block, Table, Text
from planner.formats.exports.result_tables import CUTS, SINGLE_FAILURES

_MOST_ROWS = 12
_OVERRUN = 0.2


def risks(plan: Plan | None, found: Findings) -> list[Block]:
    blocks: list[Block] = []
    if plan is not None:
        lead = "The smallest sets of failures that would still cut sites off, those that cut off most sites first."
        blocks += _listing("Risks that remain", lead, found.tables[CUTS])
        blocks += _price_risk(plan)
    lead = "Each link, site or risk group whose loss alone cuts anyone off, worst first."
    blocks += _listing("Worst single failures", lead, found.tables.get(SINGLE_FAILURES, {}))
    return [Text("Risks", "section"), *blocks] if blocks else []


def _listing(title: str, lead: str, columns: Columns) -> list[Block]:
    size = len(next(iter(columns.values()), []))
    more = f" The first {_MOST_ROWS} are shown, and the workbook has more." * (size > _MOST_ROWS)
    return [Text(title, "heading"), Text(lead + more, "faint"), Table.of(columns, _MOST_ROWS)] if size else []


def _price_risk(plan: Plan) -> list[Block]:
    if not plan.estimated_cost or plan.network.is_priced_by_length:
        return []
    overrun = round(_OVERRUN * plan.estimated_cost, 2 if plan.cost < 100 else 0)
    estimated, dearer = (money(each, plan.network.currency) for each in (plan.estimated_cost, plan.cost + overrun))
    text = f"{estimated} is estimated. If the quotes for that come in {_OVERRUN:.0%} higher, the plan costs {dearer}."
    return [Text("Prices", "heading"), Text(f"{text} Quotes may also make other links the cheaper choice.")]
