from decimal import Decimal

from solver.school import Ref, Rule
from tests.entry.statements.conftest import tagged_school
from tests.publishing.test_paper import document, texts, to_pdf
from tests.schools.factories import make_term
from timetabling.publishing.models import Pdf


def test_the_review_pdf_reads_each_rule_back(pango, school):
    ana, soft = (Ref("teacher", "ana"),), {"required": False, "weight": Decimal("0.95")}
    data = tagged_school(
        Rule(key="a", kind="max_daily", targets=ana, parameters={"limit": 3}, **soft),
        Rule(key="b", kind="max_days", targets=ana, parameters={"limit": 4}, active=False),
    )
    text = " ".join(texts(to_pdf(document(Pdf(term=make_term(school, data), kind="rules")))))
    assert "Ana: at most 3 lessons a day Low importance (0.95)" in text
    assert "4 days a week Switched off" in text
    assert "Matemática (6º A, Ana) 2+1 (separate blocks)" in text
