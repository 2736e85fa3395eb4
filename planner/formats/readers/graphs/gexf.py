"""GEXF, as Gephi writes it."""

from xml.etree.ElementTree import Element

from planner.core.errors import PlannerError
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.graphs.records import edge_sheet, node_sheet, record, typed, with_drawn_position
from planner.formats.sheet import ENDS, Record, Sheet


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    path, graph = file.path, file.xml.find("graph")
    if graph is None:
        raise PlannerError(f"{path.name}: it holds no graph.")
    if graph.get("mode") == "dynamic":
        reading.warn(f"{path.name} changes over time; all its nodes and edges were read, whenever they exist.")
    declared = {
        kind: {each.get("id"): each for each in graph.findall(f"attributes[@class='{kind}']/attribute")}
        for kind in ("node", "edge")
    }

    def data(element: Element) -> Record:
        known = declared[element.tag]
        values = {key: each.findtext("default") for key, each in known.items()}
        values |= {each.get("for", each.get("id")): each.get("value") for each in element.findall("attvalues/attvalue")}
        found: Record = {"label": element.get("label")} if element.get("label") else {}
        for key, value in values.items():
            facts = known[key].attrib if key in known else {}
            if value is not None:
                found[facts.get("title", str(key))] = typed(value, facts.get("type", ""))
        return found | ({"weight": typed(element.attrib["weight"], "float")} if "weight" in element.attrib else {})

    links = list(graph.iter("edge"))
    edges = [
        record(data(edge), id=edge.get("id"), source=edge.get("source"), target=edge.get("target")) for edge in links
    ]
    linked = {edge.get(end) for edge in links for end in ENDS}
    labels = {node.get("id"): node.get("label") or node.get("id") for node in graph.iter("node")}
    group_of = {node.get("id"): node.get("pid") for node in graph.iter("node") if "pid" in node.attrib}
    group_of |= {inner.get("id"): node.get("id") for node in graph.iter("node") for inner in node.findall("nodes/node")}
    if groups := set(group_of.values()) - linked:
        reading.note(f'{path.name}: groups are not sites; their members have the attribute "group".')
    nodes = []
    for node in (node for node in graph.iter("node") if node.get("id") not in groups):
        drawn = {} if (position := node.find("position")) is None else position.attrib
        x, y = (typed(drawn[axis], "float") if axis in drawn else None for axis in "xy")
        group = labels.get(group_of.get(node.get("id"), ""))
        nodes.append(record(with_drawn_position(data(node), x, y), id=node.get("id"), group=group))
    directed = all(edge.get("type", graph.get("defaultedgetype")) == "directed" for edge in links)
    return [node_sheet(path, nodes), edge_sheet(path, edges, directed)]


FORMAT = Format("GEXF", (".gexf", ".xml"), lambda file: file.xml_tag == "gexf", read)
