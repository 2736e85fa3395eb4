"""Formats that are not read. Each is refused by name, so that none is ever taken for a table."""

import re
from collections.abc import Callable
from typing import NamedTuple

from planner.formats.readers.file_format import InputFile

Sign = Callable[[InputFile], object]


class Foreign(NamedTuple):
    name: str
    advice: str
    suffixes: str = ""
    """These count only if no format that we read recognises the file."""
    sign: Sign = lambda _: False
    is_document: bool = False
    """Whether it holds no network anyway, and so is not missed in a folder."""


def _text(pattern: str) -> Sign:
    compiled = re.compile(pattern)
    return lambda file: not file.is_named_a_table and compiled.search(file.head[:8000])


def _magic(*starts: bytes) -> Sign:
    return lambda file: file.start.startswith(starts)


def _xml(*tags: str) -> Sign:
    return lambda file: file.xml_tag in tags


def _zipped(member: str) -> Sign:
    return lambda file: member in file.zip_names


def _any(*signs: Sign) -> Sign:
    return lambda file: any(sign(file) for sign in signs)


_TABLES = "tables of the sites and of the links, as CSV or a workbook"
_GRID_TABLES = "its buses, lines and transformers as CSV or a workbook"
_BY_QGIS = "Open it in QGIS and save it as a GeoPackage"
FOREIGN = (
    Foreign(
        "a Graphviz drawing",
        "Convert it with Graphviz's gv2gml, and open the GML",
        ".dot .gv",
        _text(r'(?is)\A(?:\s|//[^\n]*\n|#[^\n]*\n|/\*.*?\*/)*+(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|\w+)?\s*\{'),
    ),
    Foreign(
        "a Pajek network", "Open it in Gephi and export GraphML", ".net .paj", _text(r"(?im)^\*(vertices|network)\b")
    ),
    Foreign(
        "a draw.io diagram",
        f"Its shapes say nothing of sites and links. Make {_TABLES}, or draw it here",
        ".drawio .dio",
        _xml("mxfile", "mxGraphModel"),
    ),
    Foreign(
        "a Visio drawing",
        "In Visio, save it as an AutoCAD drawing (DXF), or export a shape report to Excel",
        ".vsd .vsdx .vsdm .vdx",
        _any(_xml("VisioDocument"), _zipped("visio/document.xml")),
    ),
    Foreign(
        "a CGMES (CIM) grid model", f"From your grid tool, export {_GRID_TABLES}", ".rdf .cim", _xml("RDF", "cimxml")
    ),
    Foreign(
        "a PSS/E case",
        "From PSS/E, copy the Bus, Branch and Transformer tables into a workbook",
        ".raw .rawx .sav",
        _any(_text(r"(?i)PSS.{0,3}E.\d\d|END OF BUS DATA|\A@!IC,"), _text(r'\A\{\s*"(network|general)"[^\[]*"caseid"')),
    ),
    Foreign(
        "an OpenDSS script",
        f"From OpenDSS, export {_GRID_TABLES}",
        ".dss",
        _text(r'(?im)^\s{0,9}new\s+"?(object\s*=\s*)?(circuit|line|linecode|transformer|load)\.'),
    ),
    Foreign(
        "a NetCDF or HDF5 file",
        "From PyPSA, use export_to_csv_folder, and open the folder",
        ".nc .nc4 .h5 .hdf5",
        _magic(b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"),
    ),
    Foreign(
        "an SWMM model", "Export its conduits as a GIS file", "", _text(r"(?im)^\s{0,9}\[(CONDUITS|SUBCATCHMENTS)\]")
    ),
    Foreign("a MATLAB data file", "From MATPOWER, use savecase to write a .m file", ".mat"),
    Foreign(
        "a PowerFactory project", f"From PowerFactory, export {_GRID_TABLES}", ".pfd .dgs", _text(r"(?m)^\$\$General;")
    ),
    Foreign(
        "a SteinLib or DIMACS graph",
        f"Make {_TABLES}",
        ".stp .gr",
        _text(r"(?im)\A33D32945|^SECTION Graph|^p \w+ \d+ \d+"),
    ),
    Foreign("a Matrix Market file", f"Make {_TABLES}", ".mtx", _text(r"\A%%MatrixMarket")),
    Foreign(
        "a UCINET, GDF or Tulip graph",
        "Open it in Gephi and export GraphML",
        ".dl .gdf .tlp",
        _text(r"(?i)\A(dl\s+n\s*=|nodedef>|\(tlp )"),
    ),
    Foreign("a Cytoscape network", "From Cytoscape, export GraphML", ".sif .cys .cyjs .xgmml"),
    Foreign("a YAML file", f"Make {_TABLES}", ".yaml .yml"),
    Foreign("an AutoCAD DWG drawing", "Save it as DXF", ".dwg", _text(r"\AAC10\d\d[\x01-\x08]")),
    Foreign("a MicroStation drawing", "Save it as DXF", ".dgn"),
    Foreign(
        "an OpenStreetMap extract",
        "To plan along its streets, open the sites first, and give it to Streets in the toolbar or to --streets",
        ".osm .pbf",
        _xml("osm"),
    ),
    Foreign("Geography Markup Language", _BY_QGIS, "", lambda file: file.xml_tag and "opengis.net/gml" in file.head),
    Foreign("a GPX track", _BY_QGIS, ".gpx", _xml("gpx")),
    Foreign("TopoJSON", _BY_QGIS, ".topojson", lambda file: {"arcs", "objects"} <= file.json_keys),
    Foreign("Esri JSON", _BY_QGIS, "", lambda file: {"geometryType", "features"} <= file.json_keys),
    Foreign(
        "a QGIS or ArcGIS project",
        "Open its layers' own files, or export them as a GeoPackage",
        ".qgs .qgz .aprx .mxd",
        _xml("qgis"),
    ),
    Foreign("a database", f"Export {_TABLES}", ".mdb .accdb .sqlite .db .parquet .dbf"),
    Foreign(
        "a workbook in another form",
        "Save it as .xlsx",
        ".xlsb .numbers .fods",
        _any(_zipped("xl/workbook.bin"), _xml("Workbook")),
    ),
    Foreign(
        "a compressed file",
        "Unpack it first, or make a zip",
        ".gz .bz2 .xz .7z .rar .tar",
        _magic(b"\x1f\x8b", b"7z\xbc", b"Rar!\x1a", b"\xfd7zXZ"),
    ),
    Foreign(
        "a picture or a document",
        f"Draw the network here, or make {_TABLES}",
        ".png .jpg .jpeg .gif .tif .tiff .svg .pdf .doc .docx .odt .ppt .pptx .rtf .md .html .htm",
        _any(
            _magic(b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf"),
            _xml("html", "HTML", "svg"),
            _zipped("word/document.xml"),
        ),
        is_document=True,
    ),
)


def foreign_by_content(file: InputFile) -> Foreign | None:
    return next((each for each in FOREIGN if each.sign(file)), None)


def foreign_by_suffix(file: InputFile) -> Foreign | None:
    return next((each for each in FOREIGN if file.suffix in each.suffixes.split()), None)
