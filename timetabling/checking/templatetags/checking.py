"""Lets the timetable page show a verdict without importing this app."""

from django import template

from timetabling.checking.outlook import proved_impossible
from timetabling.schools.models import Term

register = template.Library()


@register.simple_tag
def known_impossible(term: Term) -> bool:
    return proved_impossible([term]).exists()
