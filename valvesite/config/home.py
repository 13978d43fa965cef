"""The data folder of the embedded default: database, queue and secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# The wheel moves the templates into this package; a checkout keeps them beside it.
INSTALLED = (PACKAGE / "templates").is_dir()
TEMPLATE_FOLDER = (PACKAGE if INSTALLED else PACKAGE.parent) / "templates"


def data_folder() -> Path:
    if chosen := os.environ.get("VALVESITE_DATA"):
        return Path(chosen).expanduser().resolve()
    if not INSTALLED:
        return PACKAGE.parent / ".data"
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share").expanduser() / "valvesite"


def secret_key() -> str:
    """Empty until the folder is prepared; Django refuses to sign anything with that."""
    if given := os.environ.get("SECRET_KEY"):
        return given
    try:
        return (data_folder() / "secret-key").read_text().strip()
    except OSError:
        return ""


def prepare_data_folder() -> None:
    """Makes the folder, its queue and a secret key, unless the environment replaces them all."""
    if all(os.environ.get(name) for name in ("DATABASE_URL", "REDIS_URL", "SECRET_KEY")):
        return
    folder = data_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / "queue").mkdir(exist_ok=True)
    if not secret_key():
        # Two processes may start together: the first whole file to be moved in wins.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with suppress(FileExistsError):
                os.link(draft.name, folder / "secret-key")
