import json
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from solver.evaluate import evaluate
from solver.rules.catalog import NEW_SCHOOL_RULES, Settings
from solver.school import Bell, Break, Grade, Group, Ref, Resource, Shift, Slot
from tests.schools.factories import make_term, repeated, small_school
from timetabling.schools.store import load_school


def panel_school():
    school = small_school()
    first, second = school.classes
    return replace(
        school,
        bells=(Bell(key="bell", breaks=frozenset({Break(0, 1)})),),
        grades=(Grade(key="6", name="6º ano"),),
        classes=(replace(first, grade="6", parts=2), second),
        groups=tuple(
            Group(key=f"half{n}", name=f"Metade {n}", school_class="6a", parts=frozenset({n}))
            for n in (0, 1)
        ),
        resources=(Resource(key="lab", name="Laboratório", quantity=2),),
        rules=NEW_SCHOOL_RULES,
    )


class Panel:
    def __init__(self, client, term, key):
        self.client, self.term, self.key = client, term, key
        self.url = reverse("contract_panel", args=[term.pk, term.contracts.get(key=key).pk])

    def of(self, key):
        return Panel(self.client, self.term, key)

    def pk(self, table, key):
        return getattr(self.term, table).get(key=key).pk

    def page(self):
        return html.fromstring(self.client.get(self.url).text)

    def post(self, section, **values):
        return self.client.post(self.url, {"section": section, **values})

    def save(self, section, **values):
        response = self.post(section, **values)
        assert response.status_code == 200, errors_of(response)
        assert "contracts-changed" in response["HX-Trigger"]
        return html.fromstring(response.text).text_content()

    def refusal(self, section, status=422, **values):
        before = self.school
        response = self.post(section, **values)
        assert (response.status_code, self.school) == (status, before)
        assert "HX-Trigger" not in response
        return errors_of(response)

    @property
    def school(self):
        return load_school(self.term)

    @property
    def contract(self):
        return self.school.contract[self.key]

    def setting(self, kind):
        return Settings(self.school).of(kind, Ref("contract", self.key))


def errors_of(response):
    found = html.fromstring(response.text).xpath("//*[@role='alert' or @class='errorlist']")
    return " ".join(each.text_content() for each in found)


@pytest.fixture
def panel(school, editor, client_of):
    return Panel(client_of(editor), make_term(school, panel_school()), "maths-6a")


def test_distributions_are_offered_in_words(panel):
    assert panel.page().xpath("//select[@name='blocks']/option/text()") == [
        "Any distribution",
        "3 singles",
        "One double and one single",
        "One triple",
    ]
    panel.save("blocks", blocks="2+1", required="on")
    assert (panel.contract.blocks, panel.contract.blocks_required) == ((2, 1), True)
    panel.save("blocks", blocks="", required="on")
    assert (panel.contract.blocks, panel.contract.blocks_required) == ((), False)


def test_the_notation_sets_blocks_and_the_daily_limit(panel):
    panel.save("notation", text="(1 1 1)^1")
    assert (panel.contract.blocks, panel.contract.blocks_required) == ((1, 1, 1), False)
    assert panel.setting("daily_limit").limit == 1
    assert panel.page().xpath("//input[@name='text']/@value") == ["(1 1 1)^1"]
    panel.save("notation", text="3")
    assert not panel.setting("daily_limit").own_limit


@pytest.mark.parametrize(
    ("text", "reason"),
    [("2+2", "add up to 4"), ("3^2", "above the daily limit of 2"), ("<b>", "not a distribution")],
)
def test_a_distribution_that_cannot_hold_is_refused_and_stays_typed(panel, text, reason):
    assert reason in panel.refusal("notation", text=text)
    page = html.fromstring(panel.post("notation", text=text).text)
    assert page.xpath("//input[@name='text']/@value") == [text]


def test_fewer_lessons_refit_the_blocks_and_free_surplus_fixed_lessons(panel):
    panel.save("notation", text="2+1")
    panel.save("fixed", fixed="[[0,0,0],[0,0,1],[1,0,0]]")
    said = panel.save("lessons", lessons=2)
    assert "The distribution is now: One double. 1 lesson is no longer fixed." in said
    assert panel.contract.blocks == (2,)
    assert panel.contract.fixed == {Slot(0, 0, 0), Slot(0, 0, 1)}
    assert "20" in panel.refusal("lessons", lessons=21)


def test_the_daily_limit_is_an_exception_for_this_contract_alone(panel):
    panel.save("daily_limit", limit="1")
    assert panel.setting("daily_limit").limit == 1
    assert panel.of("maths-6b").setting("daily_limit").limit == 2
    assert "above the daily limit" in panel.refusal("blocks", blocks="2+1")
    panel.save("daily_limit", limit="none")
    assert not panel.setting("daily_limit").applies
    assert panel.page().xpath("//select[@name='limit']/option[@selected]/@value") == ["none"]
    panel.save("daily_limit", limit="")
    assert panel.school.rules == NEW_SCHOOL_RULES


@pytest.mark.parametrize(
    ("choice", "required"), [("never", [True]), ("avoid", [False]), ("allow", []), ("", [])]
)
def test_a_double_across_the_break_is_judged_as_chosen(panel, choice, required):
    panel.save("across_break", across="never")
    panel.save("across_break", across=choice)
    judged = evaluate(panel.school, {"maths-6a": frozenset({Slot(0, 0, 1), Slot(0, 0, 2)})})
    assert [v.required for v in judged.violations if v.rule == "across_break"] == required


def test_teachers_come_and_go(panel):
    panel.save("add_teacher", teacher=panel.pk("teachers", "bruno"))
    assert panel.contract.teachers == ("ana", "bruno")
    panel.save("remove_teacher", teacher=panel.pk("teachers", "ana"))
    assert panel.contract.teachers == ("bruno",)


def test_those_who_can_be_added_are_offered_by_name(panel):
    panel.term.teachers.filter(key="bruno").update(name='Bruno <b> "B"')
    page = panel.page()
    assert page.xpath("//select[@name='teacher']/option/text()")[1:] == ['Bruno <b> "B"']
    assert {each.get("label"): each.xpath("option/text()") for each in page.iter("optgroup")} == {
        "Only one group": ["6º A (Metade 0)", "6º A (Metade 1)"],
        "Whole class": ["6º B"],
    }


def test_joining_a_class_absorbs_its_contract_and_says_so(panel):
    said = panel.save("join", pupils=f"class:{panel.pk('classes', '6b')}")
    assert "6º B now has these lessons in place of Matemática · 6º B (Ana)." in said
    assert panel.contract.classes == ("6a", "6b")
    assert set(panel.school.contract) == {"maths-6a", "history-6a", "history-6b"}
    panel.save("leave", pupils=f"class:{panel.pk('classes', '6b')}")
    assert "need a class" in panel.refusal("leave", pupils=f"class:{panel.pk('classes', '6a')}")


def test_classes_of_different_shifts_cannot_be_joined(school, editor, client_of):
    data = small_school()
    data = replace(
        data,
        week=replace(data.week, shifts=(Shift(periods=4),) * 2),
        classes=tuple(replace(c, shifts=frozenset({n})) for n, c in enumerate(data.classes)),
    )
    panel = Panel(client_of(editor), make_term(school, data), "maths-6a")
    assert "same shift" in panel.refusal("join", pupils=f"class:{panel.pk('classes', '6b')}")


def test_a_group_replaces_its_class_and_the_lessons_repeat_for_the_other(panel):
    panel.save("resource", resource=panel.pk("resources", "lab"), amount=1)
    panel.save("join", pupils=f"group:{panel.pk('groups', 'half0')}")
    assert (panel.contract.classes, panel.contract.groups) == ((), ("half0",))
    said = panel.save("repeat", pupils=f"group:{panel.pk('groups', 'half1')}")
    assert "Repeat for" not in said
    copy = panel.school.contracts[-1]
    assert copy == replace(panel.contract, key=copy.key, groups=("half1",))
    panel.save("join", pupils=f"class:{panel.pk('classes', '6a')}")
    assert (panel.contract.classes, panel.contract.groups) == (("6a",), ())
    assert copy.key not in panel.school.contract


def test_no_more_of_a_resource_is_booked_than_the_school_has(panel):
    lab = panel.pk("resources", "lab")
    panel.save("resource", resource=lab, amount=2)
    assert panel.contract.resources == {"lab": 2}
    assert "only 2 of Laboratório" in panel.refusal("resource", resource=lab, amount=3)
    panel.save("remove_resource", resource=lab)
    assert panel.contract.resources == {}


def test_a_slot_that_is_not_free_cannot_be_fixed(panel):
    panel.term.teachers.filter(key="ana").update(unavailable=[[4, 0, 0]])
    panel.of("maths-6b").save("fixed", fixed="[[0,0,0]]")
    panel.of("history-6a").save("fixed", fixed="[[1,0,0]]")
    panel.of("history-6b").save("fixed", fixed="[[2,0,0]]")
    for slots, reason in (
        ([[4, 0, 0]], "Friday, period 1: Ana is unavailable."),
        ([[0, 0, 0]], "Ana has Matemática · 6º B fixed there."),
        ([[1, 0, 0]], "6º A has História · 6º A fixed there."),
        ([[3, 0, period] for period in range(4)], "only 3 lessons"),
        ([[9, 0, 0]], "not in the week"),
    ):
        assert reason in panel.refusal("fixed", fixed=json.dumps(slots))
    panel.save("fixed", fixed="[[2,0,0]]")
    assert "Bruno has História" in panel.refusal(
        "add_teacher", teacher=panel.pk("teachers", "bruno")
    )


def test_groups_can_be_fixed_side_by_side_while_a_resource_lasts(panel):
    other, lab = panel.of("history-6a"), panel.pk("resources", "lab")
    for each, group in ((panel, "half0"), (other, "half1")):
        each.save("join", pupils=f"group:{panel.pk('groups', group)}")
        each.save("resource", resource=lab, amount=1)
        each.save("fixed", fixed="[[0,0,0]]")
    assert "Laboratório has História" in panel.refusal("resource", resource=lab, amount=2)


def test_a_distribution_spreads_to_those_that_it_fits_and_names_the_rest(panel):
    panel.save("notation", text="2+1")
    assert "Applied to 1 other" in panel.save("spread", setting="distribution", scope="subject:")
    panel.of("history-6a").save("lessons", lessons=2)
    said = panel.save("spread", setting="distribution", scope="all:6")
    assert "Applied to 0 other" in said
    assert "História · 6º A: The blocks add up to 3, and the weekly lessons are 2." in said
    with_blocks = {c.key for c in panel.school.contracts if c.blocks and c.blocks_required}
    assert with_blocks == {"maths-6a", "maths-6b"}


def test_rules_and_resources_spread_to_a_grade(panel):
    panel.save("daily_limit", limit="1")
    panel.save("across_break", across="never")
    panel.save("resource", resource=panel.pk("resources", "lab"), amount=2)
    for setting in ("daily_limit", "across_break", "resources"):
        panel.save("spread", setting=setting, scope="all:6")
    inside, outside = panel.of("history-6a"), panel.of("history-6b")
    for kind in ("daily_limit", "across_break"):
        assert inside.setting(kind) == panel.setting(kind) != outside.setting(kind)
    assert (inside.contract.resources, outside.contract.resources) == ({"lab": 2}, {})


def test_a_colleagues_change_is_not_overwritten(panel, school_admin, client_of):
    seen = panel.term.revision
    Panel(client_of(school_admin), panel.term, panel.key).save("lessons", lessons=4)
    assert "Alice Alves" in panel.refusal("lessons", status=409, lessons=2, seen=seen)


def test_items_of_another_school_are_refused(panel, other_school):
    theirs = panel_school()
    foreign = Panel(panel.client, make_term(other_school, theirs), panel.key)
    assert panel.refusal("add_teacher", teacher=foreign.pk("teachers", "bruno"))
    assert panel.refusal("join", pupils=f"class:{foreign.pk('classes', '6b')}")
    assert panel.refusal("resource", resource=foreign.pk("resources", "lab"), amount=1)
    assert panel.client.get(foreign.url).status_code == 404


def test_queries_do_not_grow_with_the_school(school, editor, client_of):
    def queries(times):
        term = make_term(school, repeated(panel_school(), times), name=str(times))
        panel = Panel(client_of(editor), term, "maths-6a.0")
        panel.save("notation", text="2+1^2")
        with CaptureQueriesContext(connection) as made:
            for setting in ("distribution", "daily_limit"):
                panel.save("spread", setting=setting, scope="subject:")
        return len(made)

    assert queries(1) == queries(4)
