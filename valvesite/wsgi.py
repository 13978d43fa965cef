"""The site as a WSGI application."""

import os

from django.core.wsgi import get_wsgi_application

from valvesite.config.home import prepare_data_folder
from valvesite.middleware.bodies import with_whole_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "valvesite.settings")
prepare_data_folder()
application = with_whole_bodies(get_wsgi_application())
