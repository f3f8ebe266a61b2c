from django.shortcuts import get_object_or_404

from timetabling.accounts.access import Visitor, school_for
from timetabling.accounts.models import Role
from timetabling.schools.models import Term


def term_for(user: Visitor, term_id: int, role: Role, *, even_archived: bool = False) -> Term:
    """The term, with its school. An outsider gets 404, and a member below `role` gets 403."""
    term = get_object_or_404(Term, pk=term_id)
    term.school = school_for(user, term.school_id, role, even_archived=even_archived)
    term.drafts_visible = term.school.role >= Role.EDITOR
    term.editable = term.drafts_visible and not term.school.archived
    term.manageable = term.school.role >= Role.ADMIN
    return term
