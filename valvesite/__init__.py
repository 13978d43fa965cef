"""The site: settings, routes, the Celery app, and the commands that run them."""

__version__ = "0.1.0"
