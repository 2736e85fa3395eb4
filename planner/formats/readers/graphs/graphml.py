"""GraphML, with yEd's labels, geometry and groups."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from planner.core.errors import PlannerError
from planner.core.phrases import count
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.graphs.records import edge_sheet, node_sheet, record, typed, with_drawn_position
from planner.formats.readers.shapes.wkt_column import with_shapes
from planner.formats.sheet import ENDS, GENERATOR, Record, Sheet


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    path, root = file.path, file.xml
    graphs = root.findall("graph")
    if not graphs:
        raise PlannerError(f"{path.name}: it holds no graph.")
    if len(graphs) > 1:
        reading.warn(f"{path.name} holds {len(graphs)} graphs; they were read as one network.")
        _tell_ids_apart(graphs)
    is_ours = root.findtext("desc") == GENERATOR
    if is_ours:
        _restore_names(root)
    if hyperedges := len(root.findall(".//hyperedge")):
        reading.warn(f"{path.name}: {count(hyperedges, 'hyperedge')} dropped, since a link has two ends.")
    keys = {key.get("id"): key for key in root.findall("key") if "yfiles.type" not in key.attrib}
    defaults = {kind: _defaults(list(keys.values()), kind) for kind in ("node", "edge")}

    def data(element: Element) -> Record:
        found = dict(defaults.get(element.tag, {}))
        for item in element.findall("data"):
            key = keys.get(item.get("key"), item)
            if not len(item) and item.text and item.text.strip():
                found[_name(key)] = typed(item.text, key.get("attr.type", ""))
        labels = (*element.findall("data//NodeLabel"), *element.findall("data//EdgeLabel"))
        if label := next(filter(None, (" ".join((each.text or "").split()) for each in labels)), None):
            found.setdefault("label", label)
        return found

    links = [edge for graph in graphs for edge in graph.iter("edge")]
    edges = [
        record(data(edge), id=edge.get("id"), source=edge.get("source"), target=edge.get("target")) for edge in links
    ]
    linked = {edge.get(end) for edge in links for end in ENDS}

    def nodes_in(graph: Element, group: str | None) -> Iterator[Record]:
        for node in graph.findall("node"):
            attributes = with_drawn_position(data(node), *_centre(node))
            if node.find("graph") is None or node.get("id") in linked:
                yield record(attributes, id=node.get("id"), group=group)
            for inner in node.findall("graph"):
                fate = "A group with links of its own is a site too." * (node.get("id") in linked)
                reading.note(
                    f'{path.name}: groups are not sites; their members have the attribute "group". {fate}'.strip()
                )
                yield from nodes_in(inner, str(attributes.get("label", node.get("id"))))

    nodes = [node for graph in graphs for node in nodes_in(graph, None)]
    is_directed = {"true": True, "false": False}
    directed = all(
        is_directed.get(edge.get("directed", ""), graphs[0].get("edgedefault") == "directed") for edge in links
    )
    creator = data(graphs[0]).get("Creator", "")
    sheets = [node_sheet(path, nodes), edge_sheet(path, edges, directed, creator=str(creator))]
    return [each for sheet in sheets for each in with_shapes(sheet.of_ours() if is_ours else sheet, reading)]


def _tell_ids_apart(graphs: list[Element]) -> None:
    """Graphs that were put in one file may each number their nodes from the start."""
    ids = [{node.get("id", "") for node in graph.iter("node")} for graph in graphs]
    uses = Counter(name for own in ids for name in own)
    for at, (graph, own) in enumerate(zip(graphs, ids, strict=True), start=1):
        _rename(graph, {name: f"{name} (graph {at})" for name in own if uses[name] > 1})


def _restore_names(root: Element) -> None:
    """The schema allows few characters in names and ids, so our files have the true ones beside them."""
    for key in root.findall("key[desc]"):
        key.set("attr.name", key.findtext("desc", ""))
    _rename(root, {node.get("id", ""): node.findtext("desc", "") for node in root.findall(".//node[desc]")})
    for edge in root.findall(".//edge[desc]"):
        edge.set("id", edge.findtext("desc", ""))


def _rename(within: Element, names: dict[str, str]) -> None:
    for tag, attribute in (("node", "id"), ("edge", "source"), ("edge", "target")):
        for element in within.iter(tag):
            if (name := element.get(attribute, "")) in names:
                element.set(attribute, names[name])


def _name(key: Element) -> str:
    return key.get("attr.name") or key.get("id") or key.get("key", "data")


def _defaults(keys: list[Element], kind: str) -> Record:
    given = [key for key in keys if key.get("for", "all") in (kind, "all") and key.findtext("default", "").strip()]
    return {_name(key): typed(key.findtext("default", ""), key.get("attr.type", "")) for key in given}


def _centre(node: Element) -> tuple[float | None, float | None]:
    """yEd gives the top left corner, with y running down."""
    box = node.find("data//Geometry")
    try:
        if box is not None:
            x, y, width, height = (float(box.get(name, 0)) for name in ("x", "y", "width", "height"))
            return x + width / 2, -y - height / 2
    except ValueError:
        pass
    return None, None


FORMAT = Format("GraphML", (".graphml", ".xml"), lambda file: file.xml_tag == "graphml", read)
