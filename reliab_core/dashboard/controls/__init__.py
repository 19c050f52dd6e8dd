"""The inputs and displays that all pages share."""
