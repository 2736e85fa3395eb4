"""Everything that a project file holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from planner.core.errors import PlannerError
from planner.core.model.failure_model import FailureModel
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.target import Target


@dataclass(frozen=True)
class ReportHeading:
    """What the user has said for the head of the report. With no date, it carries the day of the export."""

    title: str = ""
    author: str = ""
    date: str = ""
    basis: str = ""
    """What the prices stand on, such as a year, a supplier, or whether tax is included."""

    def given(self, texts: Mapping[str, str]) -> "ReportHeading":
        if unknown := texts.keys() - vars(self).keys():
            raise PlannerError(f'the report has no "{min(unknown)}". Choose from {", ".join(vars(self))}.')
        return replace(self, **{name: str(text).strip() for name, text in texts.items()})


@dataclass(frozen=True)
class Project:
    network: Network = field(default_factory=Network)
    target: Target = field(default_factory=Target)
    plan: Plan | None = None
    """The last plan. It may answer an earlier state of the network."""
    kept: tuple[tuple[str, Plan], ...] = ()
    """Plans kept by name, for comparison."""
    report: ReportHeading = field(default_factory=ReportHeading)
    failures: FailureModel | None = None
    """Set if outage minutes are wanted."""

    @property
    def current_plan(self) -> Plan | None:
        """The last plan, if it still answers the network and the target."""
        if self.plan is None or not self.plan.answers(self.network, self.target):
            return None
        return self.plan.carried_to(self.network)
