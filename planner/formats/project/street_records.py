"""Streets to and from their record."""

from itertools import chain, pairwise

import numpy as np

from planner.core.arrays import TEXT, ints, mask_of, where
from planner.core.errors import PlannerError
from planner.core.model.streets import Streets, Stretches
from planner.formats.project import schema


def streets_record(streets: Streets, known: Streets | None) -> schema.StreetsRecord:
    every, records = streets.stretches, []
    if known is None or known.stretches.digest != every.digest:
        points = every.points.tolist()
        routes = (points[first:last] for first, last in pairwise(every.start.tolist()))
        texts = (column.tolist() for column in (every.name, every.kind, every.structure))
        records = list(map(schema.StretchRecord, *texts, routes))
    return schema.StreetsRecord(streets.closed, streets.credit, tuple(where(streets.never).tolist()), records)


def streets_of(record: schema.StreetsRecord, known: Streets | None) -> Streets:
    stretches = None if known is None else known.stretches
    if record.stretches:
        stretches = _stretches_of(record.stretches)
    if stretches is None or max(record.never, default=0) >= len(stretches):
        raise PlannerError("some of its streets are missing.")
    return Streets(stretches, mask_of(len(stretches), record.never), record.closed, record.credit)


def _stretches_of(records: list[schema.StretchRecord]) -> Stretches:
    return Stretches(
        points=np.array(list(chain.from_iterable(each.route for each in records)), dtype=np.float64),
        start=ints(np.cumsum([0, *(len(each.route) for each in records)])),
        name=np.array([each.name for each in records], dtype=TEXT),
        kind=np.array([each.kind for each in records], dtype=TEXT),
        structure=np.array([each.structure for each in records], dtype=TEXT),
    )
