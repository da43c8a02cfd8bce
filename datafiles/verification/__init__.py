"""Recomputes the five sources' printed examples and the present-day methods' worked ones."""

from datafiles.entries import Catalogue
from datafiles.verification.comparing import Cell, Check, Verdict, verify_printed
from datafiles.verification.wording import ORIGINS, summary, totals
from datafiles.verification.worked_examples import verify_worked

__all__ = ["ORIGINS", "Cell", "Check", "Verdict", "summary", "totals", "verify_all"]


def verify_all(catalogue: Catalogue) -> list[Check]:
    return [*verify_printed(catalogue), *verify_worked(catalogue)]
