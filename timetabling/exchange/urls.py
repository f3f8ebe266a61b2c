from django.urls import include, path

from timetabling.exchange import exports, fet, imports, previews

urlpatterns = [
    path("", include("timetabling.exchange.workbook.urls")),
    path("", include("timetabling.exchange.archive.urls")),
    path("", include("timetabling.exchange.bundle.urls")),
    path("examples/<slug:key>/", imports.open_example, name="example"),
    path("import/", imports.import_page, name="import"),
    path("import/<int:upload_id>/", previews.import_preview, name="import_preview"),
    path("terms/<int:term_id>/import/", previews.term_import, name="term_import"),
    path("terms/<int:term_id>/export/", exports.export_page, name="term_export"),
    path("terms/<int:term_id>/export.xml", exports.download, {"kind": "hop"}, name="term_hop"),
    path("terms/<int:term_id>/export.fet", exports.download, {"kind": "fet"}, name="term_fet"),
    path("terms/<int:term_id>/import/report/", fet.report_page, name="import_report"),
    path("terms/<int:term_id>/export.json", exports.download, {"kind": "json"}, name="term_json"),
    path("terms/<int:term_id>/export.csv", exports.download, {"kind": "csv"}, name="term_csv"),
    path(
        "terms/<int:term_id>/export.xlsx",
        exports.download,
        {"kind": "workbook"},
        name="term_workbook",
    ),
]
