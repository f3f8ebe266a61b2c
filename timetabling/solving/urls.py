from django.urls import path

from timetabling.solving import offer_views, repair_views, views

urlpatterns = [
    path("terms/<int:term_id>/runs/", views.run_list, name="runs"),
    path("terms/<int:term_id>/runs/<int:run_id>/panel/", views.run_panel, name="run_panel"),
    path("terms/<int:term_id>/runs/<int:run_id>/stop/", views.stop, name="stop_run"),
    path("terms/<int:term_id>/runs/<int:run_id>/accept/", offer_views.accept, name="accept_run"),
    path("terms/<int:term_id>/runs/<int:run_id>/decline/", offer_views.decline, name="decline_run"),
    path("terms/<int:term_id>/repairs/", repair_views.start, name="repair"),
    path("terms/<int:term_id>/repairs/<int:run_id>/", repair_views.preview, name="repair_preview"),
]
