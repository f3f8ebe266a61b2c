import json
from collections.abc import Iterable

from django import template
from django.utils.html import format_html

from solver.hints.outcome import Move
from timetabling.polishing.reading import moves_to_data

register = template.Library()


@register.simple_tag
def move_button(moves: Iterable[Move]) -> str:
    """The attribute that makes a button preview these moves on the grid, and make them."""
    return format_html('data-steps="{}"', json.dumps(moves_to_data(moves)))
