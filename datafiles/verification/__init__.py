"""Recomputes the five sources' printed examples, and compares them cell by cell."""

from datafiles.verification.comparing import Check, verify_all
from datafiles.verification.wording import side_by_side, summary

__all__ = ["Check", "side_by_side", "summary", "verify_all"]
