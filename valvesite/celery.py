"""The Celery app. Tasks are declared by the packages that own them."""

from celery import Celery

app = Celery("valvesite", include=["datasheets.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # the current app is otherwise per thread, and the web server has several
