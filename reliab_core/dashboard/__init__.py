"""The navigation shell and the widgets that pages share."""
