import json
from pathlib import Path

from solver import formats
from tests.formats.fet.tiny import BREAK, constraint, school

QUICK = ("-s", 1, "-I", 20, "--threads", 1)


def test_solve_writes_a_locked_fet_file_that_evaluate_accepts(command):
    Path("a.fet").write_bytes(school(BREAK))
    outcome = command("solve", "a.fet", *QUICK, "--json")
    assert outcome.status == 0
    assert "Classes: 2" in outcome.err
    assert "valid_for_original" not in json.loads(outcome.out)
    assert formats.read(Path("a.solved.fet").read_bytes()).report.counts["locked"] == 11
    assert command("evaluate", "a.solved.fet").status == 0


def test_rules_left_out_need_consent_and_the_result_says_so(command):
    choice = constraint("SubjectPreferredRooms", Subject="Art", Preferred_Room=["Lab", "Hall"])
    Path("a.fet").write_bytes(school(choice))
    for refused in (command("solve", "a.fet", "-o", "b.fet"), command("convert", "a.fet", "b.fet")):
        assert refused.status == 2
        assert "Art, Lab, Hall" in refused.err
        assert "--skip-unsupported" in refused.err
    assert not Path("b.fet").exists()
    outcome = command("solve", "a.fet", "-o", "b.fet", "--skip-unsupported", *QUICK)
    for each in (outcome, command("evaluate", "b.fet"), command("check", "b.fet")):
        assert "not known to be valid for the original file" in each.out
    assert json.loads(command("evaluate", "b.fet", "--json").out)["valid_for_original"] is False
