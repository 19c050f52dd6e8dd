"""A whole study from a user's files, and back to plain tables."""

from reliab_core.study.intake.export import export, folder_files, workbook_bytes
from reliab_core.study.intake.gathering import Entry, Intake, sources_at, take_in

__all__ = ["Entry", "Intake", "export", "folder_files", "sources_at", "take_in", "workbook_bytes"]
