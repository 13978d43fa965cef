"""`valvesite backup`: copies an installation into one file."""

from valvesite.backup.command import ArchiveCommand
from valvesite.backup.saving import back_up


class Command(ArchiveCommand):
    help = "Copy everything stored into one file, while people go on working."
    work = staticmethod(back_up)
    done = "Backed up to"
