"""Tells the user what was made of each sheet."""

from planner.core.errors import PlannerError
from planner.core.phrases import listed
from planner.formats.assembly.meaning.end_columns import (
    likely_ends,
)
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet


def checked(parts: list[Understood], reading: Reading) -> list[Understood]:
    """Refuses a sheet that cannot be read, and notes each guess."""
    for part in parts:
        sheet = part.sheet
        if part.role is None and not is_passed_over(part, parts):
            raise PlannerError(_why_unread(part))
        if part.role is None:
            reading.note(
                f"{sheet.name} holds neither sites nor links, and was skipped. Its columns: {_columns_of(sheet)}.",
                is_warning=len(sheet.columns) > 1 and len(sheet) > 0,
            )
        for remark in filter(None, [part.role_remark, *(part.remarks if part.role not in (None, "skip") else ())]):
            reading.note(remark.text, remark.is_warning)
    return parts


def is_passed_over(part: Understood, parts: list[Understood]) -> bool:
    """Whether it holds nothing that we know, but came along with a network, as a page of remarks does."""
    is_an_extra = part.role is None and bool(part.sheet.bundle) and not part.sheet.said
    return is_an_extra and any(other.role not in (None, "skip") for other in parts)


def _why_unread(part: Understood) -> str:
    sheet, pair = part.sheet, likely_ends(part.sheet, list(part.sheet.columns))
    first = [*sheet.columns, "HEADER"]
    wanted = {None: "source and target, or id", "sites": "id"}.get(sheet.said, "source and target")
    source, target = pair or first[:2]
    flags = f'--column source="{source}" --column target="{target}"'
    if sheet.said == "sites" or len(sheet.columns) == 1:
        flags = f'--column id="{first[0]}"'
    return (
        f"{sheet.name}: no header with {wanted}. The columns seem to be: {_columns_of(sheet)}. "
        f"Add a header row, or name the columns, as in {flags}."
    )


def _columns_of(sheet: Sheet) -> str:
    return listed([header[:30] for header in sheet.columns])
