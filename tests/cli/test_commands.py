import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from planner import __version__
from planner.cli import texts
from planner.cli.commands import SWITCHES, app
from planner.cli.main import expanded, run

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _tables(tmp_path, monkeypatch):
    (tmp_path / "sites.csv").write_text("id,x,y\n007,0,0\n7,3,0\nC,3,4\n")
    (tmp_path / "links.csv").write_text("source,target\n007,7\n7,C\n")
    (tmp_path / "offers.csv").write_text("source,target,cost\n007,C,82\n7,C,90\n")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def planner(capsys):
    def planner(line):
        status = run(line.split())
        return status, *capsys.readouterr()

    return planner


def test_solve_prints_the_promised_json(planner):
    status, out, err = planner("solve links.csv --sites sites.csv --candidates offers.csv --json --cuts 1")
    answer = json.loads(out)
    promised = {"status": "optimal", "target_met": True, "method": "auto", "cost": 82, "lower_bound": 82}
    promised |= {"connectivity_before": 1, "connectivity_after": 2}
    promised |= {"chosen": [{"id": "c1", "source": "007", "target": "C", "cost": 82}]}
    assert (status, err, {key: answer[key] for key in promised}) == (0, "", promised)
    (cut,) = answer["residual_cuts"]
    assert (len(cut["links"]), cut["sites"], len(cut["cut_off"])) == (2, [], 1)


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("--budget 200,000", '"200,000" is not a plain number'),
        ("--column cost=Prize", 'Did you mean "Price (GBP)"?'),
        ("--currency EUR", "the costs are in GBP. --currency relabels them"),
    ],
)
def test_a_slip_in_a_flag_gets_advice(planner, flags, advice):
    Path("offers.csv").write_text("source,target,Price (GBP)\n007,C,82\n")
    assert advice in planner(f"solve links.csv offers.csv {flags}")[2]


def test_solve_says_whose_quote_to_accept(planner):
    Path("offers.csv").write_text("source,target,cost,Vendor\n007,C,90,Volta\n007,C,82,North Fibre\n")
    assert "c2  Vendor: North Fibre" in planner("solve links.csv offers.csv")[1]


def test_a_target_out_of_reach_exits_with_3_and_says_what_blocks_it(planner):
    status, out, _ = planner("solve links.csv --candidates offers.csv -k 3")
    assert status == 3
    assert "007 reaches the rest only over 007 – 7 and 007 – C. 1 more link must cross this cut." in out


def test_analyze_prints_the_promised_json(planner):
    answer = json.loads(planner("analyze links.csv --json")[1])
    assert answer.pop("risks")[0] == {"kind": "link", "name": "007 – 7", "before": 1, "after": None}
    assert {**answer, "bridges": len(answer["bridges"])} == {
        **{"sites": 3, "links": 2, "candidates": 0, "pieces": 1, "edge_connectivity": 1, "vertex_connectivity": 1},
        **{"bridges": 2, "cut_sites": ["7"], "supplies": [], "unsupplied": None, "notes": [], "warnings": []},
    }
    assert "2 links and 1 site are single points of failure." in planner("analyze links.csv")[1]


def test_a_project_keeps_its_target(planner):
    planner("convert links.csv --candidates offers.csv -o p.netplan")
    planner("solve p.netplan --mode vertex -k 1 -o p.netplan")
    answer = json.loads(planner("solve p.netplan --json")[1])
    assert (answer["mode"], answer["k"], answer["cost"]) == ("vertex", 1, 0)


def test_a_budget_that_stops_short_exits_with_3_and_gives_the_exposure(planner):
    Path("offers.csv").write_text("source,target,cost\n007,C,82\n7,C,30\n")
    status, out, _ = planner("solve links.csv offers.csv --budget 50 --json")
    answer = json.loads(out)
    assert (status, answer["status"], answer["exposure_before"], answer["exposure_after"]) == (3, "optimal", 2, 1)
    assert answer["build_order"] == [{"id": "c2", "spent": 30, "exposure": 1}]


def test_what_if_and_paths_answer_for_today_and_with_the_plan(planner):
    planner("solve links.csv offers.csv -o p.netplan")
    out = planner("analyze p.netplan --fail l2 --between 007 C")[1]
    assert "Cut off today: C. With the plan: nobody." in out
    assert "With the plan, 007 and C have 2 paths that share no link (1 today)" in out
    assert "  007 – 7 – C" in out


def test_kept_plans_are_compared_and_reach_the_report(planner):
    planner("solve links.csv offers.csv --keep two -o p.netplan")
    planner("solve p.netplan -k 3 --keep three -o p.netplan")
    answer = json.loads(planner("compare p.netplan two three --json")[1])
    assert [(plan["plan"], plan["cost"]) for plan in answer["plans"]] == [("two", 82), ("three", 172)]
    assert {name: [link["id"] for link in links] for name, links in answer["only_in"].items()} == {
        "two": [],
        "three": ["c2"],
    }
    planner("convert p.netplan -o report.html")
    report = Path("report.html").read_text(encoding="utf-8")
    assert "Plans compared" in report
    assert "over all single failures, against spend" in report


def test_suggest_takes_the_defaults_or_settings(planner):
    assert "Build 1 link, of length 5." in planner("solve links.csv sites.csv --suggest")[1]
    assert (
        "for about $20."
        in planner("solve links.csv sites.csv --suggest-with fixed=10 --suggest-with rate=2 --currency $")[1]
    )


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("solve links.csv -k 0", "k must be"),
        ("solve missing.csv", "missing.csv: cannot be read"),
        ("solve links.csv --candidates sites.csv", "sites.csv: no header with source and target"),
        ("solve links.csv --candidates links.csv", "links.csv (2), row 2: the cost is missing"),
        ("solve links.csv --method cut-tree --mode vertex", "edge mode only"),
        ("solve links.csv --method magic", "magic"),
        ("solve links.csv -o plan.doc", "no such format"),
        ("solve links.csv -o links.csv", "also an input"),
        ("solv links.csv", "neither a file nor a command"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(planner, line, complaint):
    status, out, err = planner(line)
    assert (status, out) == (2, "")
    assert complaint in err


def test_names_cannot_drive_the_terminal(planner):
    Path("odd.csv").write_text("source,target\n[red]A,\x1b[2JB\n")
    out = planner("analyze odd.csv")[1]
    assert "[red]A" in out
    assert "\x1b" not in out


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_shows_the_solve_command(planner, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "planner solve" in planner("")[2]


@pytest.mark.parametrize(("line", "absent"), [("--version", "numpy"), ("solve links.csv offers.csv", "PySide6")])
def test_commands_import_only_what_they_need(line, absent, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "planner", *line.split()], capture_output=True, text=True
    )
    assert done.returncode == 0
    assert __version__ in done.stdout or "Build" in done.stdout
    assert absent not in done.stderr


def test_a_numbered_link_list_plans(planner):
    Path("a.csv").write_text("source,target\n1,2\n1,3\n2,3\n3,4\n")
    Path("b.csv").write_text("source,target,cost\n1,4,3\n2,4,2\n3,4,4\n")
    answer = json.loads(planner("solve a.csv --candidates b.csv --json")[1])
    assert (answer["chosen"], answer["warnings"]) == ([{"id": "c2", "source": "2", "target": "4", "cost": 2}], [])


def test_candidates_may_stand_alone(planner):
    assert json.loads(planner("solve --candidates offers.csv -k 1 --json")[1])["cost"] == 172
    assert "no file was named" in planner("solve")[2]


def test_a_warning_follows_the_answer_into_the_project_and_the_report(planner):
    Path("a.csv").write_text("source,target,in_service\n007,7,yes\n7,C,yes\nC,007,no\n")
    _, out, err = planner("solve a.csv offers.csv -o p.netplan")
    assert ("1 warning that could change this answer" in out, err.startswith("warning: a.csv: 1 link")) == (True, True)
    assert len(json.loads(planner("analyze p.netplan --json")[1])["warnings"]) == 1
    planner("convert p.netplan -o p.html")
    assert '<p class="warning">a.csv: 1 link with' in Path("p.html").read_text(encoding="utf-8")
    assert planner("solve a.csv offers.csv --assume status:in_service=skip --sheet offers=candidates")[2].startswith(
        "note"
    )


def test_kept_plans_add_up_over_runs_from_tables_even_as_prices_change(planner):
    assert planner("solve links.csv --candidates offers.csv --keep ring -o p.netplan")[2] == "Wrote p.netplan\n"
    assert planner("solve links.csv --candidates offers.csv -k 1 --keep tree -o p.netplan")[2] == "Wrote p.netplan\n"
    Path("offers.csv").write_text("source,target,cost\n007,C,50\n")
    _, _, err = planner("solve links.csv --candidates offers.csv --keep revised -o p.netplan")
    assert "held a different network. That file is now p.backup.netplan." in err
    plans = json.loads(planner("compare p.netplan --json")[1])["plans"]
    assert [(plan["plan"], plan["cost"]) for plan in plans] == [("ring", 82), ("tree", 0), ("revised", 50)]


def test_a_project_that_another_network_replaces_is_backed_up_each_time(planner):
    Path("other.csv").write_text("source,target\nX,Y\n")
    planner("solve links.csv --candidates offers.csv --keep ring -o p.netplan")
    first = Path("p.netplan").read_bytes()
    assert "a different network, a plan and kept plans" in planner("convert other.csv -o p.netplan")[2]
    assert "p.backup-2.netplan" in planner("convert links.csv -o p.netplan")[2]
    assert "backup" not in planner("convert p.netplan --candidates offers.csv -o p.netplan")[2]
    assert Path("p.backup.netplan").read_bytes() == first


def test_patterns_are_expanded_for_windows_but_not_in_a_flags_value():
    Path("a [1].tsv").touch()
    words = ["solve", "--json", "*s.csv", "a [1].t?v", "--currency", "*", "none*"]
    assert expanded(words) == ["solve", "--json", "links.csv", "offers.csv", "sites.csv", "a [1].tsv", *words[4:]]
    options = [option for command in get_command(app).commands.values() for option in command.params]
    switches = {name for o in options if getattr(o, "is_flag", False) for name in (*o.opts, *o.secondary_opts)}
    assert switches == set(SWITCHES) - {"--"}


def test_price_sets_the_estimates_and_leaves_the_quotes(planner):
    Path("offers.csv").write_text("source,target,cost\n007,7,900\n7,C,900\n")
    planner("convert sites.csv links.csv --candidates offers.csv --suggest -o p.netplan")
    fitted, cheap, dear = (
        json.loads(planner(f"solve p.netplan --json {price}")[1])
        for price in ("", "--price rate=10 --price fixed=3", "--price rate=1000")
    )
    assert [(each["cost"], each["estimated_cost"]) for each in (fitted, cheap, dear)] == [
        (1310, 1310),
        (53, 53),
        (1800, 0),
    ]
    planner("solve p.netplan -o plan.csv")
    assert ",1310,estimate," in Path("plan.csv").read_text()
    assert 'marked "estimate" in the file now count as quotes' in planner("analyze links.csv plan.csv")[2]
    assert "backup" not in planner("solve p.netplan --price rate=7 -o p.netplan")[2]


def test_an_older_copy_of_a_kept_plan_never_displaces_the_files_own(planner):
    planner("solve links.csv --candidates offers.csv --keep a -o copy.netplan")
    planner("solve copy.netplan -k 1 --keep a -o main.netplan")
    planner("solve copy.netplan --keep b -o main.netplan")
    plans = json.loads(planner("compare main.netplan --json")[1])["plans"]
    assert [(plan["plan"], plan["cost"]) for plan in plans] == [("a", 0), ("b", 82)]


def test_a_second_ctrl_c_does_not_cost_the_answer(planner, monkeypatch):
    monkeypatch.setattr(texts, "progress", lambda *_: [signal.raise_signal(signal.SIGINT) for _ in range(2)] and "")
    status, out, _ = planner("solve links.csv --candidates offers.csv")
    assert (status, out[:19]) == (0, "Build 1 link for 82")


def test_outage_minutes_today_and_with_the_plan(planner):
    Path("places.csv").write_text("id,x,y,supply\n007,0,0,yes\n7,3000,0,\nC,3000,4000,\n")
    figures = "--km-per-unit 0.001 --failure-rate 1000 --repair-hours 0.01"
    answer = json.loads(planner(f"analyze links.csv --sites places.csv {figures} --json")[1])
    assert answer["supplies"] == ["007"]
    assert answer["outage_minutes"][2] == {"id": "C", "today": pytest.approx([4.2, 4.2], rel=1e-4), "with_plan": None}
    planner(f"solve links.csv offers.csv --sites places.csv --to-supply {figures} -o p.netplan")
    answer = json.loads(planner("analyze p.netplan --json")[1])
    assert 0 < answer["mean_outage_minutes"]["with_plan"][1] < 1e-4
    assert answer["cost_per_minute_saved"] == pytest.approx([82 / 6] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("solve links.csv offers.csv --to-supply", "no site is marked as a supply"),
        ("analyze links.csv --sites fed.csv --failure-rate -1", "failure rate must be a finite number, 0 or more"),
        ("analyze links.csv --sites fed.csv --failure-rate 1 --repair-hours 1", "neither a length nor a failure rate"),
        ("analyze links.csv --sites fed.csv --group-failure-rate duct=1", "no link names a risk group"),
    ],
)
def test_supplies_and_failure_figures_are_checked(planner, arguments, complaint):
    Path("fed.csv").write_text("id,supply\n007,1\n7,0\nC,0\n")
    status, _, errors = planner(arguments)
    assert (status, complaint in errors) == (2, True)


@pytest.fixture
def terminal(planner, monkeypatch):
    """Of 30 columns and 10 lines."""
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setenv("LINES", "10")
    monkeypatch.setattr("planner.cli.terminal._is_terminal", lambda stream: stream is sys.stdout)
    return planner


def test_a_narrow_terminal_gets_whole_words_and_the_answer_last(terminal):
    Path("long.csv").write_text("source,target\nNorth gate pumping station,South gate pumping station\n")
    assert "  l1  North gate  South gate\n      pumping     pumping\n" in terminal("analyze long.csv")[1]
    lines = terminal("solve links.csv offers.csv")[1].splitlines()
    assert max(map(len, lines)) <= 30
    assert " ".join(lines[-4:]) == "Build 1 link for 82. Proven cheapest. The network then survives any 1 link failure."
    assert terminal("solve links.csv offers.csv --json")[1].count("\n") == 1


def test_a_column_that_looks_like_the_weight_is_named_beside_a_budgets_answer(planner):
    Path("towns.csv").write_text("id,Households\n007,10\n7,2\nC,300\n")
    line = "solve links.csv offers.csv towns.csv --budget 85"
    _, out, err = planner(line)
    assert 'the column "Households" is not used as the weight.' in out
    assert err.startswith("warning:")
    assert '--column "weight=Households"' in err
    assert "Households" not in "".join(planner(f"{line} --column weight=Households")[1:])


def test_what_could_change_the_answer_stays_in_sight_on_a_terminal(terminal):
    Path("fed.csv").write_text("id,supply\n007,yes\n7,\nC,\n")
    Path("quotes.csv").write_text("source,target,price,term\n007,C,82,12\n7,C,90,36\n")
    last = " ".join(terminal("solve links.csv quotes.csv fed.csv")[1].splitlines()[-9:])
    assert last.endswith(
        "1 warning that could change this answer. The paths are between all sites, not to the supplies."
    )


def test_every_file_of_candidates_is_read(planner):
    Path("rival.csv").write_text("source,target,cost\n007,C,100\n")
    _, out, _ = planner("solve links.csv --candidates offers.csv --candidates rival.csv --json")
    assert json.loads(out)["cost"] == 82
