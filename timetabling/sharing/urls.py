from django.urls import path

from timetabling.sharing import public_views, views

_CLASS, _TEACHER = {"kind": "class"}, {"kind": "teacher"}

urlpatterns = [
    # Permanent: these are printed on walls and kept in calendars. docs/sharing.md lists them.
    path("p/<slug:token>/", public_views.index, name="public"),
    path("p/<slug:token>/class/<slug>/", public_views.owner_page, _CLASS, "public_class"),
    path("p/<slug:token>/class/<slug>.ics", public_views.owner_feed, _CLASS, "public_class_feed"),
    path("p/<slug:token>/teacher/<slug>/", public_views.owner_page, _TEACHER, "public_teacher"),
    path(
        "p/<slug:token>/teacher/<slug>.ics",
        public_views.owner_feed,
        _TEACHER,
        "public_teacher_feed",
    ),
    path("t/<slug:token>/", public_views.personal_page, name="personal"),
    path("t/<slug:token>/lessons.ics", public_views.personal_feed, name="personal_feed"),
    # For members.
    path("terms/<int:term_id>/sharing/", views.sharing, name="sharing"),
    path("terms/<int:term_id>/sharing/link/", views.change_public_link, name="change_public_link"),
    path(
        "terms/<int:term_id>/sharing/teachers/<int:person_id>/",
        views.change_teacher_link,
        name="change_teacher_link",
    ),
    path("schools/<int:school_id>/my-calendar/", views.my_calendar, name="my_calendar"),
]
