"""The network as GeoJSON."""

from typing import Any

import msgspec
import numpy as np

from planner.core.model.network import LINK_TABLES
from planner.core.model.project import Project
from planner.formats.exports.features import placed_links, placed_sites
from planner.formats.readers.maps.geojson import PLAIN_MARK
from planner.formats.readers.shapes.antimeridian import cut_at_antimeridian
from planner.formats.sheet import GENERATOR, Record
from planner.wording.streets import credit


def geojson_bytes(project: Project) -> bytes:
    network, plan = project.network, project.current_plan
    placed = [(record, point and _point(point, network.geographic)) for record, point in placed_sites(network)]
    placed += [
        (record, line and _line(line, network.geographic))
        for name in LINK_TABLES
        for record, line in placed_links(network, plan, name)
    ]
    features = ({"type": "Feature", "properties": record, "geometry": geometry} for record, geometry in placed)
    mark = (f'"generator":"{GENERATOR}",' + f'"{PLAIN_MARK}":true,' * (not network.geographic)).encode()
    if attribution := credit(network):
        mark += b'"attribution":' + msgspec.json.encode(attribution) + b","
    lines = b",\n".join(msgspec.json.encode(feature, enc_hook=str) for feature in features)
    return b'{"type":"FeatureCollection",' + mark + b'"features":[\n' + lines + b"\n]}\n"


def _point(point: list[float], geographic: bool) -> Record:
    return {
        "type": "Point",
        "coordinates": cut_at_antimeridian(np.array([point]))[0][0].tolist() if geographic else point,
    }


def _line(line: list[Any], geographic: bool) -> Record:
    """RFC 7946 has a line cut in two where it crosses the antimeridian."""
    is_far = geographic and max(abs(x) for x, _ in line) > 90
    parts = [part.tolist() for part in cut_at_antimeridian(np.array(line))] if is_far else [line]
    return (
        {"type": "MultiLineString", "coordinates": parts}
        if parts[1:]
        else {"type": "LineString", "coordinates": parts[0]}
    )
