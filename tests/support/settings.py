import atexit
import os
import shutil
import tempfile
import uuid

import redis

os.environ["VALVESITE_DATA"] = _folder = tempfile.mkdtemp(prefix="valvesite-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from valvesite.config.home import prepare_data_folder  # noqa: E402

prepare_data_folder()

from valvesite.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client lists all the static files

# On servers, each test process has a database and keys of its own.
_own_name = f"valvesite_test_{uuid.uuid4().hex}"


def _remove_own_keys():
    with redis.Redis.from_url(os.environ["REDIS_URL"]) as broker:
        for key in broker.scan_iter(f"{_own_name}:*"):
            broker.delete(key)


if os.environ.get("DATABASE_URL"):
    DATABASES["default"]["TEST"] = {"NAME": _own_name}  # noqa: F405
if os.environ.get("REDIS_URL"):
    CELERY_BROKER_TRANSPORT_OPTIONS["global_keyprefix"] = f"{_own_name}:"  # noqa: F405
    atexit.register(_remove_own_keys)
