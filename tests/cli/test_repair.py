import json

import pytest

from solver import formats
from solver.repair import steps
from solver.repair.moves import lessons_moved
from tests.exact.test_repair import BEFORE, full_day, teacher
from tests.solver.paper import at


def saved(folder, school, timetable):
    path = folder / "school.json"
    path.write_bytes(formats.write("json", school, timetable).data)
    return path


@pytest.mark.parametrize(("day", "fewest"), [("tuesday", 13), ("monday", 22)])
def test_maneco_is_repaired_with_the_proved_minimum(
    command, shared, tmp_path, monkeypatch, day, fewest
):
    monkeypatch.setattr(steps, "_COST_PROOF_SECONDS", 0)  # the benchmark covers the cost
    monkeypatch.setattr(steps, "_STALL_SECONDS", 0)
    path = shared / f"repair/teacher-away-{day}.xml"
    status, out, _ = command("solve", path, "--repair", "--json", "-s", 1, "-o", "out.xml")
    figures = json.loads(out)
    assert (status, figures["hard"], figures["fewest_proved"]) == (0, 0, True)
    before, after = (formats.read(each.read_bytes()) for each in (path, tmp_path / "out.xml"))
    assert lessons_moved(before.school, before.timetable, after.timetable) == fewest
    assert figures["moved"] == fewest


def test_a_repair_says_what_it_moves_and_what_is_proved(command, tmp_path):
    path = saved(tmp_path, full_day(teacher("ana", "000")), BEFORE)
    status, out, _ = command("solve", path, "--repair", "--extra-moves", 2)
    assert status == 0
    assert "Moves 2 lessons, affects 2 teachers.\nProved: no repair moves fewer than 2" in out


def test_an_impossible_repair_gives_the_cause_and_writes_nothing(command, tmp_path):
    path = saved(tmp_path, full_day(teacher("ana", "000 001 002")), BEFORE)
    status, out, _ = command("solve", path, "--repair", "-o", "out.json")
    assert status == 3 and "ana" in out
    assert not (tmp_path / "out.json").exists()


def test_a_file_without_a_timetable_is_solved_instead(command, tmp_path):
    status, _, err = command("solve", saved(tmp_path, full_day(), {}), "--repair")
    assert status == 0 and "no timetable to repair" in err


@pytest.mark.parametrize("options", [("--extra-moves", 1), ("--repair", "--extra-moves", -1)])
def test_extra_moves_are_checked(command, tmp_path, options):
    status, _, err = command("solve", saved(tmp_path, full_day(), {"a": at("000")}), *options)
    assert status == 2 and "--extra-moves" in err
