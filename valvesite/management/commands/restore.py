"""`valvesite restore`: loads a backup into an empty installation."""

from valvesite.backup.command import ArchiveCommand
from valvesite.backup.restoring import restore


class Command(ArchiveCommand):
    help = "Load a backup into an empty installation, on either database."
    work = staticmethod(restore)
    done = "Restored"
