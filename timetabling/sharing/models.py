"""Links that work without signing in. Whoever has the token may read; deleting the row revokes."""

import secrets

from django.db import models
from django.urls import reverse
from django.utils.translation import get_language


def new_token() -> str:
    """128 bits, in characters that no messaging app reads as formatting."""
    return secrets.token_hex(16)


def active_language() -> str:
    return get_language() or ""


class SecretLink(models.Model):
    # Not a digest, because the link is shown again and printed on PDFs.
    token = models.CharField(max_length=32, unique=True, default=new_token, editable=False)
    # Of its feeds: calendar services do not say what their user reads.
    language = models.CharField(max_length=10, default=active_language)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


class PublicLink(SecretLink):
    """It spans the school's terms, so that a printed QR code lasts."""

    school = models.OneToOneField("accounts.School", models.CASCADE, related_name="public_link")
    shows_teachers = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.school)

    def get_absolute_url(self) -> str:
        return reverse("public", args=[self.token])


class TeacherLink(SecretLink):
    """One teacher's own lessons: made by a member for themselves, or handed out to a person."""

    school = models.ForeignKey("accounts.School", models.CASCADE, related_name="teacher_links")
    # A member's link ends with the membership, and follows it to another person.
    membership = models.OneToOneField(
        "accounts.Membership", models.CASCADE, null=True, blank=True, related_name="+"
    )
    person = models.ForeignKey(
        "accounts.Person", models.CASCADE, null=True, blank=True, related_name="+"
    )

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="link_of_member_or_person",
                condition=models.Q(membership=None) ^ models.Q(person=None),
            ),
            models.UniqueConstraint(name="one_link_a_person", fields=["school", "person"]),
        ]

    def __str__(self) -> str:
        return str(self.membership or self.person)

    def get_absolute_url(self) -> str:
        return reverse("personal", args=[self.token])
