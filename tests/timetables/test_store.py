from dataclasses import replace
from datetime import date
from decimal import Decimal

from tests.schools.factories import make_term, small_school
from tests.timetables.factories import WITH_GAPS, at, make_draft, school_that_minds_gaps
from timetabling.schools.store import load_school, save_school
from timetabling.timetables import store


def test_a_draft_keeps_its_placements_and_evaluation(school):
    term = make_term(school, school_that_minds_gaps())
    make_draft(term)
    draft = store.current_draft(term)
    assert store.placements_of(draft) == WITH_GAPS
    assert (draft.complete, draft.cost, draft.quality) == (True, 6, Decimal("66.6"))


def test_editing_the_term_does_not_rewrite_a_saved_timetable(school):
    term = make_term(school)
    before = load_school(term)
    make_draft(term)
    save_school(term, replace(before, contracts=(), teachers=()))
    assert store.school_of(store.current_draft(term)) == before


def test_the_current_draft_is_the_terms_newest_unpublished_timetable(school):
    term = make_term(school)
    _, newest, published = make_draft(term), make_draft(term), make_draft(term)
    published.valid_from = date(2027, 2, 1)
    published.save()
    make_draft(make_term(school, name="2028"))
    assert store.current_draft(term) == newest


def test_fitting_drops_lessons_that_the_school_no_longer_has_and_keeps_fixed_ones():
    school = small_school()
    first, second, *_ = school.contracts
    school = replace(
        school,
        week=replace(school.week, days=school.week.days[:2]),
        contracts=(replace(first, lessons=1, fixed=at((1, 0))), second),
    )
    assert store.fit(school, WITH_GAPS, small_school().week) == {
        "maths-6a": at((1, 0)),
        "maths-6b": at((0, 1), (1, 3)),
    }
