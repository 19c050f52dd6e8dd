"""The panels of the Risk map page."""
