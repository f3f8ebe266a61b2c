"""Who attends a contract's lessons. Call these inside an `editing` block."""

from django.db.models import Q
from django.utils.translation import gettext

from timetabling.schools.editing import InvalidEdit
from timetabling.schools.models import (
    Contract,
    ContractResource,
    ContractTeacher,
    Group,
    SchoolClass,
)
from timetabling.schools.rule_targets import copy_targets


def join(contract: Contract, pupils: SchoolClass | Group) -> list[Contract]:
    """Let a class or group attend, and return the contracts that it had for that subject.

    It leaves those, and one that nobody else attends is left for `delete_unattended`. A group
    takes the place of its whole class, and a whole class that of its groups.
    """
    others = contract.term.contracts.filter(subject=contract.subject_id).exclude(pk=contract.pk)
    if isinstance(pupils, Group):
        absorbed = list(others.filter(groups=pupils))
        for other in absorbed:
            other.groups.remove(pupils)
        contract.classes.remove(pupils.school_class_id)
        contract.groups.add(pupils)
        return absorbed

    groups = list(pupils.groups.all())
    absorbed = list(others.filter(Q(classes=pupils) | Q(groups__in=groups)).distinct())
    for other in (*absorbed, contract):
        other.classes.remove(pupils)
        other.groups.remove(*groups)
    contract.classes.add(pupils)
    return absorbed


def delete_unattended(contracts: list[Contract]) -> None:
    ids = [contract.pk for contract in contracts]
    Contract.objects.filter(pk__in=ids, classes=None, groups=None).delete()


def leave(contract: Contract, pupils: SchoolClass | Group) -> None:
    if isinstance(pupils, Group):
        contract.groups.remove(pupils)
    else:
        contract.classes.remove(pupils)
    if not (contract.classes.exists() or contract.groups.exists()):
        raise InvalidEdit(gettext("Lessons need a class or group. Add another one first."))


def repeat_for(contract: Contract, group: Group) -> Contract:
    """The same lessons for another group, at times of their own."""
    copy = contract.term.contracts.create(
        subject=contract.subject,
        lessons=contract.lessons,
        blocks=contract.blocks,
        blocks_required=contract.blocks_required,
        tags=contract.tags,
        active=contract.active,
        separate=contract.separate,
        pieces=[{**piece, "fixed": []} for piece in contract.pieces],
    )
    copy.groups.add(group)
    ContractTeacher.objects.bulk_create(
        ContractTeacher(contract=copy, teacher_id=link.teacher_id)
        for link in contract.teacher_links.all()
    )
    ContractResource.objects.bulk_create(
        ContractResource(contract=copy, resource_id=link.resource_id, amount=link.amount)
        for link in contract.resource_links.all()
    )
    copy_targets(contract, copy)
    return copy
