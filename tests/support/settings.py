import atexit
import os
import shutil
import tempfile

os.environ["VALVESITE_DATA"] = _folder = tempfile.mkdtemp(prefix="valvesite-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from valvesite.home import prepare_data_folder  # noqa: E402

prepare_data_folder()

from valvesite.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
