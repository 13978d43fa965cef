from datasheets.models.fluid import SavedFluid
from datasheets.models.job import Heartbeat, Job
from datasheets.models.project import Project
from datasheets.models.tag import OperatingPoint, SheetFile, Tag, TagResults

__all__ = [
    "Heartbeat",
    "Job",
    "OperatingPoint",
    "Project",
    "SavedFluid",
    "SheetFile",
    "Tag",
    "TagResults",
]
