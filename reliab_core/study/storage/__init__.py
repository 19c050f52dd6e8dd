"""The saved study: its file, its earlier formats, and drafts."""
