"""The running search, or its result, in sentences."""

import re
from typing import NamedTuple

from PySide6.QtWidgets import QProgressBar, QWidget

from planner.ui.jobs import Jobs
from planner.ui.panels.charts import SearchChart
from planner.ui.state.document import Document
from planner.ui.state.planning import Planning
from planner.ui.theme import Theme
from planner.ui.widgets import button, column, configured, holding, label, row, say
from planner.wording import results, weights

_LEAST_SECONDS_CHARTED = 0.5


class _Texts(NamedTuple):
    stale: str = ""
    headline: str = ""
    detail: str = ""
    obstacle: str = ""


class ResultPanel(QWidget):
    def __init__(self, document: Document, planning: Planning, jobs: Jobs, theme: Theme) -> None:
        super().__init__()
        self._document, self._planning, self._jobs = document, planning, jobs
        self.stale, self.obstacle = label(look="alarm"), label(look="alarm")
        self.headline, self.detail = label(look="headline"), label()
        self.bar = configured(QProgressBar(), textVisible=False, accessibleName="Share of the time limit used")
        self.bar.setFixedHeight(6)
        self.chart = SearchChart(theme)
        self._charted = holding(column(self.chart, label("Over the seconds: ━ best plan, ╍ bound", "faint")))
        self.unblock = button("Add Candidates Across the Cuts")
        self.restart = button("Restart")
        self.apply, self.export = button("Apply"), button("Export…")
        self.buttons = holding(column(self.unblock, row(self.apply, self.export)))
        """The workspace places them, where a long result cannot push them out of sight."""
        parts = self.stale, self.restart, self.headline, self.bar, self.detail, self.obstacle, self._charted
        self.setLayout(column(label("RESULT", "heading"), *parts))
        for signal in (document.changed, planning.state_changed, planning.progressed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        planning, plan = self._planning, self._document.plan
        reports, is_running = planning.reports, planning.is_running
        is_of_this_plan = plan is not None and bool(reports) and reports[-1].rows is plan.rows
        is_charted = bool(reports) and reports[-1].seconds > _LEAST_SECONDS_CHARTED and (is_running or is_of_this_plan)
        is_charted = is_charted and reports[-1].exposure is None
        self._charted.setVisible(is_charted)
        if is_charted:
            self.chart.show_reports(reports)
        self.bar.setVisible(is_running)
        self.restart.setVisible(planning.is_overtaken)
        self.buttons.setHidden(plan is None or is_running)
        self.unblock.setVisible(plan is not None and bool(plan.shortfalls) and plan.target.budget is None)
        texts = self._search_texts() if is_running else self._plan_texts()
        say(self.stale, texts.stale)
        say(self.headline, re.sub(r"(?<=\d) (?=\S+$)", "\u00a0", texts.headline))  # an amount stays with its currency
        say(self.detail, texts.detail)
        say(self.obstacle, texts.obstacle)
        self.headline.setEnabled(is_running or plan is not None)

    def _search_texts(self) -> _Texts:
        planning, reports = self._planning, self._planning.reports
        stale = "Changed since this search began: its plan will be out of date." * planning.is_overtaken
        if planning.is_stopping:
            self.bar.setRange(0, 0)
            return _Texts(stale, "Stopping…", "Finishing the best plan so far.")
        self.bar.setRange(0, 1000 * bool(reports))
        if not reports:
            network = planning.snapshot.network
            may_compile = not self._jobs.engine_is_ready or network.streets is not None or (network.sites.k == 0).any()
            waiting = "Preparing the engine. The first time, that takes a while." if may_compile else "Starting."
            return _Texts(stale, "Planning…", waiting)
        self.bar.setValue(min(int(1000 * reports[-1].seconds / self._planning.time_limit), 1000))
        return _Texts(stale, "Planning…", results.progress_text(reports[-1], planning.snapshot.network))

    def _plan_texts(self) -> _Texts:
        project, plan = self._document.project, self._document.plan or self._document.project.plan
        if plan is None:
            return _Texts(detail="Press Plan to find the cheapest links that meet the target.")
        if plan.disowned:
            return _Texts("Out of date: the file was changed after this plan was made. Plan again.")
        if self._document.plan is None:
            changed = "target" if plan.is_for(project.network) else "network"
            return _Texts(f"Out of date: the {changed} has changed. Plan again.", results.headline(plan))
        paragraphs = [" ".join(results.assurance(plan)), " ".join(results.price_doubts(plan))]
        paragraphs += results.other_doubts(plan, weights.HOW_IN_THE_WINDOW)
        paragraphs += ["" if plan.cuts_complete else "The list of cuts may be incomplete."]
        is_blocked = not plan.target_met and plan.measured and plan.target.budget is None
        return _Texts(
            "The target is not met." * is_blocked,
            results.headline(plan),
            "\n\n".join(filter(None, paragraphs)),
            "\n".join(results.obstacles(plan, most=1)),
        )
