import json
from pathlib import Path

from solver import formats
from tests.diagnose.test_causes import GAPPED, OVERLOADED
from tests.solver.paper import ANA, contract, limit, school


def saved(term):
    Path("school.json").write_bytes(formats.write("json", term, {}, None).data)
    return "school.json"


def test_an_impossible_school_has_status_3_its_cause_and_a_fix(command):
    outcome = command("check", saved(OVERLOADED))
    assert outcome.status == 3
    assert "ana has 3 lessons and only 2 periods" in outcome.out
    assert "Fix: Make ana available on Monday" in outcome.out


def test_the_json_is_one_line(command):
    (line,) = command("check", saved(OVERLOADED), "--json").out.splitlines()
    result = json.loads(line)
    (cause,) = result["causes"]
    assert (result["verdict"], cause["who"]) == ("impossible", [["teacher", "ana"]])
    assert (cause["need"], cause["have"]) == (3, 2)
    assert cause["fixes"][0]["edits"][0]["slots"] == [[0, 0, 2]]


def test_a_preference_that_cannot_be_met_is_only_a_warning(command):
    outcome = command(
        "check", saved(school(contract("a", 10), rules=(limit("extra_days", 1, ANA),)))
    )
    assert outcome.status == 0
    assert "ana has 10 lessons to give in 1 day" in outcome.out


def test_without_time_for_a_proof_the_check_is_undecided(command):
    large = school(
        *GAPPED.contracts, *(contract(f"none{n}", 0) for n in range(300)), rules=GAPPED.rules
    )
    outcome = command("check", saved(large), "-T", "0.001")
    assert (outcome.status, outcome.out.split(":")[0]) == (1, "Undecided")


def test_a_bad_file_has_status_2(command):
    assert command("check", "absent.xml").status == 2


def test_solve_stops_for_a_cause_that_no_count_shows_and_writes_nothing(command):
    outcome = command("solve", saved(GAPPED), "-o", "out.json", "--threads", "1")
    assert outcome.status == 3
    assert "The rule “Teacher gaps” is required for ana." in outcome.out
    assert not Path("out.json").exists()


def test_solve_reports_a_hidden_cause_beside_a_counted_one(command):
    both = school(*GAPPED.contracts, contract("c", 50, "bia", "6b"), rules=GAPPED.rules)
    outcome = command("solve", saved(both), "-o", "out.json")
    assert outcome.status == 3
    assert "bia has 54 lessons" in outcome.out
    assert "The rule “Teacher gaps” is required for ana." in outcome.out
