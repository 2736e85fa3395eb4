import pytest

from planner import PlannerError
from tests.formats.samples import ods, pairs, xls, xlsx

CLEAN = "source,target,cost\nZürich,Genève,1234.5\nGenève,007,20\n"
SAME_AS_CLEAN = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows code page": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("Genève,0", "Gene\u0300ve,0"),
    **{f"separator {separator!r}": CLEAN.replace(",", separator) for separator in ";\t|#: "},
    "sep line": "sep=!\r\n" + CLEAN.replace(",", "!"),
    "single quotes": "'source','target','cost'\n'Zürich','Genève','1,234.5'\n'Genève','007',20\n",
    "bare carriage returns": CLEAN.replace("\n", "\r"),
    "titles": "Offers, round two\nName\n\n" + CLEAN,
    "empty rows and columns": ",,,,\n,source,,target,cost\n\n,Zürich,,Genève,1234.5\n,,,,\n,Genève,,007,20,,\n",
    "synonyms": CLEAN.replace("source,target,cost", " A End , Z-END,Price"),
    "buses": CLEAN.replace("source,target", "bus0,bus1"),
    "decimal commas": "from;to;cost\nZürich;Genève;1.234,50\nGenève;007;20,-\n",
    "spaces": 'source, target, cost\n Zürich\u00a0, "Genève" , 1 234.5 \nGenève ,007,20\n',
    "Excel's text formula": CLEAN.replace("007", '="007"'),
    "a row of units": CLEAN.replace("cost\n", "cost\n,,(each)\n"),
    "a total and a repeated header": CLEAN + "source,target,cost\nTotal,,1254.5\n",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_an_untidy_table_reads_like_the_clean_one(read, form):
    network = read({"offers.csv": SAME_AS_CLEAN[form]})
    assert pairs(network, "candidates") == [("Zürich", "Genève"), ("Genève", "007")]
    assert network.candidates.cost.tolist() == [1234.5, 20]
    assert network == read({"offers.csv": CLEAN})


@pytest.mark.parametrize(
    ("names", "page"),
    [("Łódź,Gdańsk", "cp1250"), ("Москва,Тверь", "cp1251"), ("東京,大阪", "cp932"), ("Köln,Nürnberg", "cp850")],
)
def test_other_code_pages_are_recognised_and_noted(read, names, page):
    network = read({"a.csv": f"source,target\n{names}\n".encode(page)})
    assert network.sites.ids.tolist() == names.split(",")
    assert page in network.notes[0]


def test_the_currency_comes_from_the_header_or_the_cells(read):
    assert read({"a.csv": "source,target,Cost (eur)\nA,B,5\n"}).currency == "EUR"
    network = read({"a.csv": 'source,target,cost\nA,B,"$1,200.00"\nB,C,"$3,400"\n'})
    assert (network.currency, network.candidates.cost.tolist()) == ("$", [1200, 3400])


@pytest.mark.parametrize(
    ("content", "question", "answer", "check"),
    [
        ('source,target,cost\nA,B,"1,234"\n', "decimal", "comma", lambda n: n.candidates.cost[0] == 1.234),
        ("source;target;cost\nA;B;1.234\n", "decimal", "comma", lambda n: n.candidates.cost[0] == 1234),
        ("source,target\nAssen,B\nassen,C\n", "case", "same", lambda n: len(n.sites) == 3),
        ("source,target\nAssen,B\nassen,C\n", "case", "different", lambda n: len(n.sites) == 4),
        ("id,lon,lat\nPerth,-31.9,115.9\n", "axes", "swap", lambda n: n.sites.x[0] == 115.9),
        ("source,target,status\nA,B,existing\nB,C,pending\n", "status", "skip", lambda n: len(n.links) == 1),
        (",A,B\nA,,3\nB,4,\n", "matrix", "dearer", lambda n: n.candidates.cost.tolist() == [4]),
    ],
)
def test_what_is_truly_ambiguous_is_asked(read, content, question, answer, check):
    with pytest.raises(PlannerError, match=rf"--assume {question}(:\w+)?={answer}"):
        read({"a.csv": content})
    assert check(read({"a.csv": content}, assume={question: answer}))


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ("Assen,Zwole,1", 'a.csv, row 3: no site "Zwole". Did you mean "Zwolle"?'),
        ("Assen,,1", "row 3: the target is missing"),
        ("Assen,Zwolle,", "row 3: the cost is missing"),
        ("Assen,Zwolle,-1", "row 3: the cost -1 is negative"),
        ("Assen,Zwolle,inf", 'row 3: the cost "inf" is not a finite'),
        ("Assen,Zwolle,12k", 'row 3: the cost "12k" is not a plain number'),
        ("Assen,Zwolle,1_0", 'row 3: the cost "1_0" is not a number'),
        ("Assen,Zwolle,1,5", "row 3: more cells than the header has"),
        ('Assen,Zwolle,"1\nAssen,Zwolle,2', "row 3: a quote"),
        ("Assen,Zwolle,$1\nAssen,Zwolle,€2", "row 4: this cost is in €"),
    ],
)
def test_a_bad_row_is_named(read, rows, complaint):
    with pytest.raises(PlannerError) as raised:
        read({"sites.csv": "id\nAssen\nZwolle\n", "a.csv": f"source,target,cost\nAssen,Zwolle,1\n{rows}\n"})
    assert complaint in str(raised.value)


@pytest.mark.parametrize(
    "content", ["A,B\nB,C\n", "Node1,Node2\nNode2,Node3\n", "Mill,Farm\nStation,Farm\nFarm,Town\n"]
)
def test_a_table_with_no_header_loses_no_link_and_is_refused_if_it_has_a_third_column(read, content):
    network = read({"a.csv": content})
    assert pairs(network) == [tuple(line.split(",")) for line in content.split()]
    assert "taken as the links' ends" in network.notes[0]
    with pytest.raises(PlannerError, match=r'no header.*--column source="column 1" --column target="column 2"'):
        read({"a.csv": content.replace("\n", ",5\n")})


@pytest.mark.parametrize("offers", ["1 4 100\n1 3 2.5\n", "1,4,100,\n1,3,2.5,\n"])
def test_numbered_links_and_priced_candidates_need_no_headers(read, offers):
    network = read({"links.txt": "1 2\n2 3\n3 4\n", "new.txt": offers}, candidates="new.txt")
    assert (len(network.links), network.candidates.cost.tolist(), network.warnings) == (3, [100, 2.5], ())


@pytest.mark.parametrize(
    "files", [{"a.txt": "1 2\n2 3\n3 1\n"}, {"links.txt": "1 2\n2 3\n3 4\n", "candidates.txt": "1 4 2\n1 3 2\n"}]
)
def test_bare_numbers_that_could_be_read_another_way_get_a_warning(read, files):
    (warning,) = read(files).warnings
    assert "taken as the links' ends" in warning


def test_a_stray_byte_does_not_garble_the_rest_of_a_utf8_file(read):
    network = read({"a.csv": "source,target\nZürich,Köln\nKöln,X".encode() + b"\xe9\n"})
    assert network.sites.ids.tolist()[:2] == ["Zürich", "Köln"]
    assert "stray bytes" in network.notes[0]


def test_columns_can_be_named(read):
    headless = read({"a.csv": "A,B\nB,C\n"}, columns={"source": "column 1", "target": "column 2"})
    assert pairs(headless) == [("A", "B"), ("B", "C")]
    assert pairs(read({"a.csv": "here,there\nA,B\n"}, columns={"source": "there", "target": "HERE"})) == [("B", "A")]


def test_one_row_is_one_link_and_a_status_column_tells_the_kinds_apart(read):
    network = read(
        {"a.csv": "source,target,cost,status,rule,km\nA,B,,Existing,,4\nB,A,,existing,,\nA,C,5,candidate,must,\n"}
    )
    assert (pairs(network), pairs(network, "candidates")) == ([("A", "B"), ("B", "A")], [("A", "C")])
    assert (network.candidates.rule.tolist(), network.links.attributes["km"].tolist()) == ([1], ["4", None])


def test_priced_links_stay_links_when_candidates_are_given_apart(read):
    network = read({"a.csv": "source,target,cost\nA,B,9\n", "b.csv": "source,target,cost\nA,B,1\n"}, candidates="b.csv")
    assert (len(network.links), network.candidates.cost.tolist()) == (1, [1])


def test_an_empty_links_table_is_a_new_network(read):
    network = read(
        {"links.csv": "", "more.csv": "source,target\n", "sites.csv": "site name\nNew York\nWashington, DC\n"}
    )
    assert (network.sites.ids.tolist(), len(network.links)) == (["New York", "Washington, DC"], 0)


def test_a_square_matrix_gives_candidates(read):
    network = read({"a.csv": "Prices\n\nkm,A,B,C\nA,0,3,-\nB,3,0,5\nC,,5,0\n"})
    assert (pairs(network, "candidates"), network.candidates.cost.tolist()) == ([("A", "B"), ("B", "C")], [3, 5])


@pytest.mark.parametrize(("name", "write"), [("a.xlsx", xlsx), ("a.xls", xls), ("a.ods", ods)])
def test_a_workbook_gives_all_its_sheets_and_its_7_is_7(read, name, write):
    sheets = {
        "Read me": [["Prices as of March"]],
        "Sites": [["Our sites"], [], [None, "ID", "Lat", "Lon"], [None, 7, 52.5, 6.25], [None, "007", 53, 6]],
        "Links": [["From", "To"], ["7", "007"]],
        "Options": [["From", "To", "Cost (EUR)"], [7.0, "007", 1.234]],
    }
    network = read({name: write(sheets)})
    assert (network.sites.ids.tolist(), network.sites.x.tolist(), network.geographic) == (["7", "007"], [6.25, 6], True)
    assert (len(network.links), network.candidates.cost.tolist()) == (1, [1.234])
    assert "sheet Read me holds neither" in network.notes[1]
