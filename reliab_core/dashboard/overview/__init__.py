"""The briefing on screen, and the presenting view."""
