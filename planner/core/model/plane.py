"""Positions in metres on a plane, for what is near what within one district."""

import math
from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Floats

METRES_A_DEGREE = 111_200


@dataclass(frozen=True)
class Plane:
    origin: tuple[float, float]
    metres: tuple[float, float]
    """To a unit of x, and of y."""
    geographic: bool

    @classmethod
    def around(cls, points: Floats, geographic: bool, km_per_unit: float) -> "Plane":
        x, y = float(points[0, 0]), float(points[:, 1].min() + points[:, 1].max()) / 2
        if geographic:
            return cls((x, y), (METRES_A_DEGREE * max(math.cos(math.radians(y)), 0.01), METRES_A_DEGREE), True)
        return cls((x, y), (1000 * km_per_unit,) * 2, False)

    def forward(self, points: Floats) -> Floats:
        offset = points - self.origin
        if self.geographic:
            offset[:, 0] = (offset[:, 0] + 180) % 360 - 180
        return offset * self.metres

    def back(self, spots: Floats) -> Floats:
        return spots / self.metres + self.origin


def nearest_on(spots: Floats, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """For each segment: how far along it the spot lies, as a share that may be outside 0 to 1, and how far from it."""
    step = end - start
    share = ((spots - start) * step).sum(axis=1) / (step * step).sum(axis=1).clip(min=1e-300)
    return share, np.hypot(*(start + share.clip(0, 1)[:, None] * step - spots).T)
