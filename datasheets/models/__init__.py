"""The models of projects and their tags."""

from datasheets.models.fluid import SavedFluid
from datasheets.models.heading import HeadingRule
from datasheets.models.history import Event, Revision, RevisionFile
from datasheets.models.job import Heartbeat, Job
from datasheets.models.material import SavedMaterial
from datasheets.models.project import Project, Share
from datasheets.models.tag import OperatingPoint, SheetFile, Tag, TagResults

__all__ = [
    "Event", "HeadingRule", "Heartbeat", "Job", "OperatingPoint", "Project", "Revision",
    "RevisionFile", "SavedFluid", "SavedMaterial", "Share", "SheetFile", "Tag", "TagResults",
]  # fmt: skip
