import json
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from solver import formats
from tests.formats.samples import RICH, RICH_TIMETABLE, SMALL, SMALL_PATH, edited, judged
from timetabling.schools import examples


def test_evaluate_prints_one_line_of_json(command):
    outcome = command("evaluate", SMALL_PATH, "--json")
    assert outcome == (0, '{"hard": 0, "cost": 3, "rules": {"period_gaps": 1}}\n', "")


def test_evaluate_names_people_and_slots(command):
    out = command("evaluate", SMALL_PATH).out
    assert out.startswith("Complete. Cost 3, quality 57.1%.")
    assert all(words in out for words in ("[period_gaps]: 1 (cost 3)", "Amélia", "Monday"))


def test_an_incomplete_timetable_has_status_1(command):
    Path("school.xml").write_bytes(edited("<lessons>1", "<lessons>3")[0])
    outcome = command("evaluate", "school.xml")
    assert outcome.status == 1
    assert outcome.out.startswith("Incomplete: required rules are broken 2 times.")
    assert "[unplaced]: 2 (required)" in outcome.out


def test_a_school_without_a_timetable_is_pointed_to_solve_instead_of_listed(command):
    outcome = command("evaluate", Path(examples.__file__).with_name("bilac.xml"))
    assert outcome.status == 1
    assert "[unplaced]: 207 (required)" in outcome.out
    assert "sineta solve" in outcome.out
    assert "Português" not in outcome.out


@pytest.mark.parametrize(
    "name", ["solved/bilac", "schools/every-rule", "repair/teacher-away-monday"]
)
def test_evaluate_agrees_with_the_judge(command, shared, name):
    path = shared / f"{name}.xml"
    assert json.loads(command("evaluate", path, "--json").out) == judged(shared, path, path)


@pytest.mark.parametrize("arguments", [["evaluate"], ["solve", "-o", "out.xml"], ["convert"]])
def test_bad_input_has_status_2_and_writes_nothing(command, tmp_path, arguments):
    source, line = edited("<subjectId>30", "<subjectId>7")
    Path("bad.xml").write_bytes(source)
    outcome = command(*arguments, "bad.xml", *(["out.xml"] if "convert" in arguments else []))
    assert outcome == (2, "", f"sineta: bad.xml: Line {line}: There is no subject with the id 7.\n")
    assert [path.name for path in tmp_path.iterdir()] == ["bad.xml"]


@pytest.mark.parametrize(("path", "cause"), [("absent.xml", "No such file"), (".", "Is a dir")])
def test_an_unreadable_file_has_status_2(command, path, cause):
    outcome = command("evaluate", path)
    assert outcome.status == 2
    assert outcome.err.startswith(f"sineta: cannot read {path}: {cause}")


def test_convert_goes_by_the_ending_and_reading_by_the_content(command):
    assert command("convert", SMALL_PATH, "school.JSON") == (0, "", "")
    assert json.loads(Path("school.JSON").read_bytes())["format"] == "sineta"
    Path("school.JSON").rename("misnamed.xml")
    assert command("convert", "misnamed.xml", "back.xml") == (0, "", "")
    back, first = formats.read(Path("back.xml").read_bytes()), formats.read(SMALL.encode())
    assert (back.format, back.school, back.timetable) == ("hop", first.school, first.timetable)


def test_convert_says_what_it_leaves_out(command):
    Path("rich.json").write_bytes(formats.write("json", RICH, RICH_TIMETABLE).data)
    outcome = command("convert", "rich.json", "rich.xml")
    assert outcome.status == 0
    assert "sineta: note: rich.xml: HOP XML has no clock times" in outcome.err


def test_convert_refuses_an_unknown_ending(command):
    outcome = command("convert", SMALL_PATH, "school.txt")
    assert outcome.status == 2
    assert "must end in .xml or .fet or .json or .xlsx or .csv" in outcome.err


def test_a_replaced_file_keeps_its_permissions_and_links(command):
    Path("real.xml").touch(0o600)
    Path("link.xml").symlink_to("real.xml")
    assert command("convert", SMALL_PATH, "link.xml").status == 0
    assert Path("link.xml").is_symlink()
    assert stat.S_IMODE(Path("real.xml").stat().st_mode) == 0o600
    assert "Bento" in Path("real.xml").read_text("utf-8")


def test_a_pipe_is_written_to_and_not_replaced(command):
    os.mkfifo("pipe.xml")
    with os.fdopen(os.open("pipe.xml", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        assert command("convert", SMALL_PATH, "pipe.xml").status == 0
        assert b"Bento" in pipe.read()
    assert Path("pipe.xml").is_fifo()


def python(code, *arguments):
    command = [sys.executable, "-c", f"import sys; from timetabling.cli import main; {code}"]
    root = Path(__file__).parents[2]
    return subprocess.run([*command, *arguments], capture_output=True, text=True, cwd=root)


def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    output = tmp_path / "out.xml"
    output.write_text("yesterday's")
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    done = python(f"{full_disk}; sys.exit(main())", "convert", SMALL_PATH, output)
    assert (done.returncode, done.stderr) == (2, f"sineta: cannot write {output}: File too large\n")
    assert output.read_text() == "yesterday's"
    assert list(tmp_path.iterdir()) == [output]


def test_evaluate_starts_without_the_heavy_libraries():
    loaded = python("main(); print(*sys.modules)", "evaluate", SMALL_PATH).stdout.split()
    assert "lxml" in loaded
    assert not {"django", "celery", "numba", "pydantic"} & set(loaded)
