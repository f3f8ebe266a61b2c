"""Changes to who teaches what. Each is called inside `editing`."""

from collections.abc import Collection, Mapping

from timetabling.schools.lessons import set_lessons
from timetabling.schools.models import (
    Contract,
    ContractClass,
    ContractTeacher,
    Term,
)
from timetabling.schools.models.base import new_key
from timetabling.schools.rule_targets import copy_targets


def give_classes(
    term: Term, subject: int, teacher: int, lessons_by_class: Mapping[int, int]
) -> list[Contract]:
    """One new contract for each class."""
    contracts = Contract.objects.bulk_create(
        Contract(term=term, subject_id=subject, lessons=lessons)
        for lessons in lessons_by_class.values()
    )
    ContractClass.objects.bulk_create(
        ContractClass(contract=contract, school_class_id=school_class)
        for contract, school_class in zip(contracts, lessons_by_class, strict=True)
    )
    add_teacher([contract.pk for contract in contracts], teacher)
    return contracts


def add_teacher(contracts: Collection[int], teacher: int) -> None:
    ContractTeacher.objects.bulk_create(
        ContractTeacher(contract_id=contract, teacher_id=teacher) for contract in contracts
    )


def replace_teacher(contract: Contract, old: int, new: int) -> None:
    contract.teacher_links.filter(teacher=old).update(teacher=new)


def share_lessons(contract: Contract, teacher: int, lessons: int) -> None:
    """Move some lessons to a new contract, which is alike in all but its teacher."""
    kept = contract.lessons - lessons
    share = Contract.objects.get(pk=contract.pk)
    share.pk, share.key, share.version = None, new_key(), 0
    share.fixed = sorted(contract.fixed)[kept:]
    if share.separate:
        # It takes the last blocks, which the contract gives up. What was said of them is lost.
        share.blocks, share.pieces = share.blocks[::-1], []
    set_lessons(share, lessons)
    set_lessons(contract, kept)
    add_teacher([share.pk], teacher)
    for links in ("class_links", "group_links", "resource_links"):
        manager = getattr(contract, links)
        copies = list(manager.all())
        for link in copies:
            link.pk, link.contract = None, share
        manager.model.objects.bulk_create(copies)
    copy_targets(contract, share)


def set_group(contract: Contract, school_class: int, group: int | None) -> None:
    """Say which of a class's pupils attend: one group, or with None all of them."""
    remove_class(contract, school_class)
    if group is None:
        contract.class_links.create(school_class_id=school_class)
    else:
        contract.group_links.create(group_id=group)


def remove_class(contract: Contract, school_class: int) -> None:
    contract.class_links.filter(school_class=school_class).delete()
    contract.group_links.filter(group__school_class=school_class).delete()
