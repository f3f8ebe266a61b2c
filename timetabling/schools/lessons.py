from solver.distribution import refit
from timetabling.schools.models import Contract


def set_lessons(contract: Contract, lessons: int, *, save: bool = True) -> None:
    """Set the number of lessons, with blocks that add up to it and no more fixed than it."""
    if contract.blocks:
        contract.blocks = list(refit(tuple(contract.blocks), lessons, len(contract.term.days)))
        contract.blocks_required &= bool(contract.blocks)
    contract.lessons = lessons
    contract.fixed = sorted(contract.fixed)[:lessons]
    if save:
        contract.save()
