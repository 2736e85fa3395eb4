"""Small files of our own, one for each format. Each is a path A–B–C with its first link doubled."""

import io
import json
import zipfile
from datetime import datetime

import xlsxwriter
import xlwt

ROWS = [["source", "target"], ["A", "B"], ["A", "B"], ["B", "C"]]


def pairs(network, table="links"):
    links, label = getattr(network, table), network.sites.label
    return [(label(source), label(target)) for source, target in zip(links.source, links.target, strict=True)]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def xlsx(sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})  # so that the same seed damages the same bytes
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return buffer.getvalue()


def xls(sheets):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(at, column, cell)
    book.save(buffer)
    return buffer.getvalue()


def ods(sheets):
    def cell(value):
        if isinstance(value, str | None):
            return f'<table:table-cell office:value-type="string"><text:p>{value or ""}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


KML = """<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Folder><name>Towns</name>
 <Placemark><name>A</name><Point><coordinates>5,50,0</coordinates></Point></Placemark>
 <Folder><name>East</name>
  <Placemark><name>B</name><Point><coordinates>6, 50</coordinates></Point></Placemark>
  <Placemark><name>C</name><Point><coordinates>7,50</coordinates></Point></Placemark></Folder></Folder>
<Placemark><name>trunk</name><MultiGeometry><LineString><coordinates>5,50 6,50 7,50</coordinates></LineString>
 <LineString><coordinates>5,50 5.5,50.2 6,50</coordinates></LineString></MultiGeometry></Placemark>
</Document></kml>"""

SAMPLES = {
    "a.csv": "source,target\nA,B\nA,B\nB,C\n",
    "a.xlsx": xlsx({"Sheet1": ROWS}),
    "a.xls": xls({"Sheet1": ROWS}),
    "a.ods": ods({"Sheet1": ROWS}),
    "a.graphml": """<graphml><key id="n" for="node" attr.name="label"/><graph edgedefault="undirected">
        <node id="0"><data key="n">A</data></node><node id="B"/><node id="C"/><edge source="0" target="B"/>
        <edge source="0" target="B"/><edge source="B" target="C"/><edge source="C" target="C"/></graph></graphml>""",
    "a.gml": """# drawn by us
        graph [ node [ id 0 label "A" Longitude 5.5 Latitude 50 ] node [ id 1 label "B" ] node [ id 2 label "C" ]
        edge [ source 0 target 1 ] edge [ source 0 target 1 ] edge [ source 1 target 2 LinkLabel "a &amp; [b]" ] ]""",
    "a.gexf": """<gexf xmlns="http://gexf.net/1.3"><graph>
        <nodes><node id="0" label="A"><viz:position x="1" y="2"/></node>
        <node id="B"/><node id="C"/></nodes><edges><edge source="0" target="B"/><edge source="0" target="B"/>
        <edge source="B" target="C" weight="2"/></edges></graph></gexf>""",
    "a.json": """{"nodes": [{"name": "A"}, {"name": "B", "size": NaN}, {"name": "C"}],
        "links": [{"source": 0, "target": 1}, {"source": 0, "target": 1}, {"source": 1, "target": 2}]}""",
    "sndlib.txt": """?SNDlib native format; type: network; version: 1.0
        NODES (\n A ( 200 300 )\n B ( 250 300 )\n C ( 300 310 )\n)
        LINKS (\n L1 ( A B ) 0 0 0 15 ( 10 4 )\n L2 ( A B ) 0 0 0 0 ( 10 9 20 7 )\n L3 ( B C ) 0 0 0 0 ( )\n)""",
    "sndlib.xml": """<network><networkStructure><nodes><node id="A"/><node id="B"/><node id="C"/></nodes><links>
        <link id="L1"><source>A</source><target>B</target><setupCost>15</setupCost></link>
        <link id="L2"><source>A</source><target>B</target><additionalModules><addModule><cost>9</cost></addModule>
        <addModule><cost>7</cost></addModule></additionalModules></link>
        <link id="L3"><source>B</source><target>C</target></link></links></networkStructure></network>""",
    "a.n2p": "<network>"
    + "".join(f'<node id="{at}" name="{name}" xCoord="{at}" yCoord="1"/>' for at, name in enumerate("ABC"))
    + "<layer id='7'>"
    + "".join(f'<link originNodeId="{a}" destinationNodeId="{b}"/>' for a, b in ["01", "01", "12", "10", "10", "21"])
    + "</layer><layer id='8'><link originNodeId='0' destinationNodeId='2'/></layer></network>",
    "ofds.json": json.dumps(
        {
            "networks": [
                {
                    "nodes": [
                        {"id": n.lower(), "name": n, "location": {"type": "Point", "coordinates": [5, 50]}}
                        for n in "ABC"
                    ],
                    "spans": [{"id": str(at), "start": a, "end": b} for at, (a, b) in enumerate(["ab", "ab", "bc"])],
                }
            ]
        }
    ),
    "a.geojson": geojson(
        *(feature("Point", [5 + at, 50], name=name) for at, name in enumerate("ABC")),
        feature("LineString", [[5, 50], [7, 50]]),
        feature("MultiLineString", [[[5, 50], [5.5, 50.2], [6, 50]]]),
    ),
    "a.kml": KML,
    "a.kmz": zipped({"doc.kml": KML, "files/icon.png": "not read"}),
}
