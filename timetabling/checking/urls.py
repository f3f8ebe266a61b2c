from django.urls import path

from timetabling.checking import views

_PAGE = "terms/<int:term_id>/check/"

urlpatterns = [
    path("terms/<int:term_id>/generate/", views.generate, name="generate"),
    path(_PAGE, views.check_page, name="check"),
    path(_PAGE + "progress/", views.progress, {"brief": False}, name="check_progress"),
    path(_PAGE + "verdict/", views.progress, {"brief": True}, name="check_verdict"),
    path(_PAGE + "fix/", views.fix, name="check_fix"),
]
