from django.urls import path

from timetabling.entry.availability import views

_PAGE = "terms/<int:term_id>/availability/"
_ITEM = _PAGE + "<slug:kind>/<int:item_id>/"

urlpatterns = [
    path(_PAGE, views.first_item, name="availability"),
    path(_ITEM, views.item_page, name="availability_of"),
    path(_ITEM + "copy/", views.copy_page, name="availability_copy"),
]
