"""Recomputes the five sources' printed examples, and compares them cell by cell."""

from datafiles.verification.comparing import Cell, Check, Verdict, verify_all
from datafiles.verification.wording import summary, totals

__all__ = ["Cell", "Check", "Verdict", "summary", "totals", "verify_all"]
