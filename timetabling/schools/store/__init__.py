"""The trip between a term's rows and the solver's plain `School`."""

from timetabling.schools.store.loading import load_school
from timetabling.schools.store.saving import save_school

__all__ = ["load_school", "save_school"]
