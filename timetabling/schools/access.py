from django.shortcuts import get_object_or_404

from timetabling.accounts.access import Visitor, school_for
from timetabling.accounts.models import Role
from timetabling.schools.models import Term


def term_for(user: Visitor, term_id: int, role: Role) -> Term:
    """The term, with its school. An outsider gets 404, and a member below `role` gets 403."""
    term = get_object_or_404(Term, pk=term_id)
    term.school = school_for(user, term.school_id, role)
    term.editable = term.school.role >= Role.EDITOR
    term.manageable = term.school.role >= Role.ADMIN
    return term
