"""The addresses of the flow tests' pages."""

from django.urls import path

from flowtests import views

urlpatterns = [
    path("", views.tests, name="flow_tests"),
    path("compare/", views.compare, name="flow_test_compare"),
    path("<int:pk>/", views.test, name="flow_test"),
    path("<int:pk>/delete/", views.delete, name="flow_test_delete"),
    path("<int:pk>/report-<slug:language>.pdf", views.report, name="flow_test_report"),
]
