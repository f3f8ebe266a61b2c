import pytest

from solver.school import Ref, Rule, Slot
from tests.entry.panel.test_panel import Panel
from tests.entry.statements.conftest import tagged_school
from tests.schools.factories import make_term

LAST = Rule(key="last", kind="ends_day", targets=(Ref("block", "maths-6a#2"),))


@pytest.fixture
def panel(school, editor, client_of):
    return Panel(client_of(editor), make_term(school, tagged_school(LAST)), "maths-6a")


def test_a_contract_is_switched_off_and_on_again(panel):
    before = panel.school
    assert "is switched off" in panel.save("active")
    assert {task.whole for task in panel.school.tasks} == {"maths-6b", "history-6a", "history-6b"}
    panel.save("active", active="on")
    assert panel.school == before


def test_separating_blocks_keeps_the_fixed_lessons(panel):
    other = panel.of("history-6b")
    other.save("notation", text="2+1")
    other.save("fixed", fixed="[[1,0,0],[1,0,1]]")
    assert "Block 2 · 1 lesson" in other.save("separate", separate="on")
    assert [len(task.fixed) for task in other.contract.split()] == [2, 0]


def test_joining_blocks_says_what_became_of_their_rules(panel):
    assert "1 rule named its blocks" in panel.save("separate")
    assert not panel.contract.separate and LAST not in panel.school.rules


def test_one_block_is_fixed_by_its_start_or_switched_off(panel):
    panel.save("one_block", piece="1", active="on", start="0,0,2")
    assert panel.school.task["maths-6a#1"].fixed == {Slot(0, 0, 2), Slot(0, 0, 3)}
    assert "fixed there" in panel.refusal("one_block", piece="2", active="on", start="0,0,3")
    assert "does not fit" in panel.refusal("one_block", piece="1", active="on", start="0,0,3")
    panel.save("one_block", piece="2")
    assert "maths-6a#2" not in panel.school.task
    assert "Switch every block on" in panel.refusal("separate")


def test_separate_blocks_take_another_distribution_but_not_none(panel):
    assert "need a distribution" in panel.refusal("notation", text="")
    panel.save("notation", text="1+1+1")
    assert len(panel.contract.split()) == 3 and LAST in panel.school.rules


def test_tags_go_on_a_contract_a_block_or_a_whole_subject(panel):
    panel.save("add_tag", tag="lab: wet", piece="2")
    assert panel.school.task["maths-6a#2"].tags == ("heavy", "lab: wet")
    panel.save("remove_tag", tag="2:lab: wet")
    panel.of("history-6a").save("add_tag", tag="HEAVY")
    panel.save("spread", setting="tags", scope="subject:")
    tagged = {task.whole for task in panel.school.tasks if task.tags == ("heavy",)}
    assert tagged == {"maths-6a", "maths-6b", "history-6a"} and len(panel.school.tasks) == 5
