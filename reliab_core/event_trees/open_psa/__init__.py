"""Event trees in the Open-PSA Model Exchange Format: read, evaluated, taken into a study, and written."""
