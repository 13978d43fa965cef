"""The addresses of the catalogue's pages."""

from django.urls import path

from catalog.views import browse, editing

urlpatterns = [
    path("", browse.valves, name="valves"),
    path("compare/", browse.compare, name="valve_compare"),
    path("new/", editing.new, name="valve_new"),
    path("import/", editing.upload, name="valve_import"),
    path("import/<int:pk>/", editing.preview, name="valve_import_preview"),
    path("export/", editing.export, name="valve_export"),
    path("template/", editing.template, name="valve_template"),
    path("<int:pk>/", browse.valve, name="valve"),
    path("<int:pk>/edit/", editing.edit, name="valve_edit"),
    path("<int:pk>/copy/", editing.copy, name="valve_copy"),
    path("<int:pk>/delete/", editing.delete, name="valve_delete"),
]
