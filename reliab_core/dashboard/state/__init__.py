"""The study that this browser has open. Every change goes through here."""

from reliab_core.dashboard.state.open_study import (
    Session,
    amending,
    delete_drafts,
    is_foreign,
    note_reading,
    open_draft,
    redo,
    session,
    show_address,
    start,
    study,
    undo,
    update,
)

__all__ = [
    "Session",
    "amending",
    "delete_drafts",
    "is_foreign",
    "note_reading",
    "open_draft",
    "redo",
    "session",
    "show_address",
    "start",
    "study",
    "undo",
    "update",
]
