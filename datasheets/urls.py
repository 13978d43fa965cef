from django.urls import path

from datasheets.views import calculator, circuit, fluids, index, projects, selection, sheets, tags

urlpatterns = [
    path("", projects.projects, name="projects"),
    path("projects/new/", projects.new, name="project_new"),
    path("projects/example/", projects.example, name="project_example"),
    path("projects/<int:pk>/", index.valve_index, name="project"),
    path("projects/<int:pk>/settings/", projects.settings, name="project_settings"),
    path("projects/<int:pk>/logo.png", projects.logo, name="project_logo"),
    path("projects/<int:pk>/tags/new/", tags.new, name="tag_new"),
    path("projects/<int:pk>/preview/", tags.preview_new, name="tag_preview_new"),
    path("calculator/", calculator.calculator, name="calculator"),
    path("calculator/preview/", calculator.preview, name="calculator_preview"),
    path("fluids/", fluids.fluids, name="fluids"),
    path("fluids/new/", fluids.new, name="fluid_new"),
    path("fluids/<int:pk>/", fluids.edit, name="fluid"),
    path("fluids/<int:pk>/delete/", fluids.delete, name="fluid_delete"),
    path("tags/grid/", tags.resize_grid, name="tag_grid"),
    path("tags/<int:pk>/", tags.edit, name="tag"),
    path("tags/<int:pk>/preview/", tags.preview, name="tag_preview"),
    path("projects/<int:pk>/suggest/", selection.suggest_all, name="project_suggest"),
    path("tags/<int:pk>/suggest/", selection.suggest, name="tag_suggest"),
    path("tags/<int:pk>/circuit/", circuit.circuit, name="tag_circuit"),
    path("tags/<int:pk>/copy/", tags.copy, name="tag_copy"),
    path("tags/<int:pk>/delete/", tags.delete, name="tag_delete"),
    path("tags/<int:pk>/sheet/", sheets.state, name="sheet_state"),
    path("tags/<int:pk>/sheet/retry/", sheets.retry, name="sheet_retry"),
    path("tags/<int:pk>/sheet-<slug:language>.pdf", sheets.download, name="sheet"),
]
