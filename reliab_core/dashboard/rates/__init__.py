"""The Failure rates page."""
