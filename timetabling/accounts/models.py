from datetime import date
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.IntegerChoices):
    """Each role can do all that the lower ones can."""

    TEACHER = 10, _("Teacher")
    VIEWER = 20, _("Viewer")
    EDITOR = 30, _("Editor")
    ADMIN = 40, _("Administrator")


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, *, name: str = "") -> "User":
        user = self.model(email=email, name=name)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    email = models.EmailField(_("E-mail"), unique=True)
    name = models.CharField(_("Name"), max_length=200)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name or self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.email.lower()
        super().save(*args, **kwargs)


class Network(models.Model):
    name = models.CharField(_("Name"), max_length=200)

    def __str__(self) -> str:
        return self.name

    @property
    def members_path(self) -> str:
        return reverse("network_members", args=[self.pk])


def default_time_zone() -> str:
    return settings.TIME_ZONE


class School(models.Model):
    network = models.ForeignKey(Network, models.PROTECT, related_name="schools")
    name = models.CharField(_("Name"), max_length=200)
    time_zone = models.CharField(max_length=64, default=default_time_zone)
    archived = models.BooleanField(default=False)

    role: int  # the asking user's, on schools that come from `access`

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def members_path(self) -> str:
        return reverse("school_members", args=[self.pk])

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))


class Person(models.Model):
    """One human across a network's terms and schools, with or without an account."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="people")
    name = models.CharField(_("Name"), max_length=200)
    email = models.EmailField(_("E-mail"), blank=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class Grant(models.Model):
    """A role in one school, or in a network and so in all its schools."""

    network = models.ForeignKey(Network, models.CASCADE, null=True, blank=True)
    school = models.ForeignKey(School, models.CASCADE, null=True, blank=True)
    role = models.PositiveSmallIntegerField(_("Role"), choices=Role)
    person = models.ForeignKey(Person, models.SET_NULL, null=True, blank=True)

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.CheckConstraint(
                name="%(class)s_in_school_or_network",
                condition=Q(network=None) ^ Q(school=None),
            )
        ]

    @property
    def place(self) -> School | Network:
        place = self.school or self.network
        assert place
        return place


class Membership(Grant):
    user = models.ForeignKey(User, models.CASCADE)

    class Meta(Grant.Meta):
        default_related_name = "memberships"
        constraints = [
            *Grant.Meta.constraints,
            models.UniqueConstraint(name="one_role_a_school", fields=["user", "school"]),
            models.UniqueConstraint(name="one_role_a_network", fields=["user", "network"]),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.place}"


class Invitation(Grant):
    """An offer of a membership, deleted once it is accepted or revoked."""

    email = models.EmailField(_("E-mail"))
    token_digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE)
    expires = models.DateTimeField()

    class Meta(Grant.Meta):
        default_related_name = "invitations"

    def __str__(self) -> str:
        return f"{self.email}, {self.place}"

    @property
    def expired(self) -> bool:
        return self.expires <= timezone.now()


class Installation(models.Model):
    """The single row that set-up inserts: of two racing set-ups, its key lets one through."""

    id = models.PositiveSmallIntegerField(primary_key=True)
    set_up = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Set up on {self.set_up:%Y-%m-%d}"
