"""The whole report, in the order in which a decision maker reads it."""

from planner.core.model.project import Project
from planner.formats.exports.findings import Findings, findings
from planner.formats.exports.overview import overview
from planner.formats.exports.report.alternatives import alternatives
from planner.formats.exports.report.blocks import Block, Facts, Report, Text, shown
from planner.formats.exports.report.decision import decision, title_of
from planner.formats.exports.report.links import links
from planner.formats.exports.report.outages import outage_minutes
from planner.formats.exports.report.risks import risks
from planner.formats.read_options import without_advice
from planner.installation import VERSION

_SCOPE = (
    "The plan is chosen among the candidates that were offered, at the costs that they had. It is about which sites "
    "stay connected, and says nothing of capacity, pressure or power flow."
)


def report_of(project: Project) -> Report:
    plan, found, whole = project.current_plan, findings(project), overview(project)
    blocks = decision(project, found, whole)
    blocks += [] if plan is None else links(plan, found, whole.scene)
    blocks += [
        *outage_minutes(found.outages, whole.scene),
        *risks(plan, found),
        *alternatives(project, found),
        *_appendix(project, found),
    ]
    return Report(title_of(project), project.report.author, [each for each in blocks if each != Text("")])


def _appendix(project: Project, found: Findings) -> list[Block]:
    network = project.network
    facts = [(name, shown(value)) for name, value in found.figures]
    facts += [
        ("Made with", f"Network Planner {VERSION}"),
        *[("Base map", "Natural Earth; towns from GeoNames, CC BY 4.0")] * network.geographic,
    ]
    blocks: list[Block] = [Text("Appendix", "section"), Text("Method", "heading")]
    blocks += [*[Text(_SCOPE)] * (project.current_plan is not None), Facts(facts)]
    if notes := [Text(without_advice(note)) for note in network.notes if note not in network.warnings]:
        blocks += [Text("Notes on the data", "heading"), *notes]
    return blocks
