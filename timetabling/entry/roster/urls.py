from django.urls import path

from timetabling.entry.roster import class_views, resources, subject_views, teacher_views

_ROUTES = (
    ("classes/", class_views.classes_page, "classes"),
    ("classes/<int:class_id>/", class_views.edit_class, "edit_class"),
    ("classes/grades/", class_views.make_grades, "make_grades"),
    ("classes/grades/<int:grade_id>/", class_views.edit_grade, "edit_grade"),
    ("classes/divide/", class_views.divide_classes, "divide_classes"),
    ("classes/groups/<int:group_id>/", class_views.edit_division, "edit_division"),
    ("subjects/", subject_views.subjects_page, "subjects"),
    ("subjects/<int:subject_id>/", subject_views.edit_subject, "edit_subject"),
    ("subjects/curriculum/", subject_views.save_curriculum, "curriculum"),
    ("subjects/curriculum/copy/", subject_views.copy_grade_curriculum, "copy_curriculum"),
    ("subjects/curriculum/align/", subject_views.align_to_curriculum, "align_contracts"),
    ("teachers/", teacher_views.teachers_page, "teachers"),
    ("teachers/<int:teacher_id>/", teacher_views.edit_teacher, "edit_teacher"),
    ("teachers/vacancy/", teacher_views.new_vacancy, "new_vacancy"),
    ("teachers/<int:teacher_id>/fill/", teacher_views.fill_vacancy, "fill_vacancy"),
    ("resources/", resources.resources_page, "resources"),
    ("resources/<int:resource_id>/", resources.edit_resource, "edit_resource"),
)

urlpatterns = [path(f"terms/<int:term_id>/{tail}", view, name=name) for tail, view, name in _ROUTES]
