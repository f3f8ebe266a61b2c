from django.db import models

from timetabling.schools.models.base import Item, Link
from timetabling.schools.models.roster import Group, Resource, SchoolClass, Subject, Teacher
from timetabling.schools.models.term import Term


class Contract(Item):
    """Weekly lessons of one subject. Without a class or group: a meeting, or planning time."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="contracts")
    subject = models.ForeignKey(Subject, models.CASCADE, related_name="contracts")
    lessons = models.PositiveIntegerField()
    planning_time = models.BooleanField(default=False)
    blocks = models.JSONField(default=list, blank=True)  # [size]
    blocks_required = models.BooleanField(default=False)
    fixed = models.JSONField(default=list, blank=True)  # [[day, shift, period]]
    tags = models.JSONField(default=list, blank=True)  # [str]
    active = models.BooleanField(default=True)
    separate = models.BooleanField(default=False)
    pieces = models.JSONField(default=list, blank=True)  # [the fields of a `Piece`]

    teachers: "models.ManyToManyField[Teacher, ContractTeacher]" = models.ManyToManyField(
        Teacher, through="ContractTeacher", blank=True, related_name="contracts"
    )
    classes: "models.ManyToManyField[SchoolClass, ContractClass]" = models.ManyToManyField(
        SchoolClass, through="ContractClass", blank=True, related_name="contracts"
    )
    groups: "models.ManyToManyField[Group, ContractGroup]" = models.ManyToManyField(
        Group, through="ContractGroup", blank=True, related_name="contracts"
    )
    resources: "models.ManyToManyField[Resource, ContractResource]" = models.ManyToManyField(
        Resource, through="ContractResource", blank=True, related_name="contracts"
    )

    def __str__(self) -> str:
        return self.key


class ContractLink(Link):
    owner_field = "contract"
    term_lookup = "contract__term"

    class Meta(Link.Meta):
        abstract = True


class ContractTeacher(ContractLink):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="teacher_links")
    teacher = models.ForeignKey(Teacher, models.CASCADE, related_name="contract_links")

    class Meta(Link.Meta):
        constraints = [
            models.UniqueConstraint(fields=["contract", "teacher"], name="%(class)s_once")
        ]


class ContractClass(ContractLink):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="class_links")
    school_class = models.ForeignKey(SchoolClass, models.CASCADE, related_name="contract_links")

    class Meta(Link.Meta):
        constraints = [
            models.UniqueConstraint(fields=["contract", "school_class"], name="%(class)s_once")
        ]


class ContractGroup(ContractLink):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="group_links")
    group = models.ForeignKey(Group, models.CASCADE, related_name="contract_links")

    class Meta(Link.Meta):
        constraints = [models.UniqueConstraint(fields=["contract", "group"], name="%(class)s_once")]


class ContractResource(ContractLink):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="resource_links")
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="contract_links")
    amount = models.PositiveIntegerField(default=1)

    class Meta(Link.Meta):
        constraints = [
            models.UniqueConstraint(fields=["contract", "resource"], name="%(class)s_once")
        ]
