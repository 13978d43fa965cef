"""The site as a WSGI application."""

import os

from django.core.wsgi import get_wsgi_application

from valvesite.config.home import prepare_data_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "valvesite.settings")
prepare_data_folder()
application = get_wsgi_application()
