from django.urls import path

from timetabling.exchange.workbook import views

urlpatterns = [
    path("import/template.xlsx", views.template, name="workbook_template"),
    *(
        path(
            f"terms/<int:term_id>/timetable.{ending}",
            views.timetable_file,
            {"ending": ending},
            name=f"timetable_{ending}",
        )
        for ending in ("xlsx", "csv")
    ),
]
