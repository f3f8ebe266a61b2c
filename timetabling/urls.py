from django.urls import include, path

urlpatterns = [
    path("", include("timetabling.accounts.urls")),
]
