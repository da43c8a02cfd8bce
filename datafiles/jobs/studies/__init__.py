"""Studies: lists of jobs that can be run again."""

from datafiles.jobs.studies.files import (
    chained_step,
    is_study,
    load,
    read,
    save,
    step_of,
    study_of,
)
from datafiles.jobs.studies.steps import Step
from datafiles.jobs.studies.study import STEP, Study

__all__ = [
    "STEP",
    "Step",
    "Study",
    "chained_step",
    "is_study",
    "load",
    "read",
    "save",
    "step_of",
    "study_of",
]
