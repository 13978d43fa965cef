from valvesite.backup.command import ArchiveCommand
from valvesite.backup.restoring import restore


class Command(ArchiveCommand):
    help = "Load a backup into an empty installation, on either database."
    work, done = staticmethod(restore), "Restored"
