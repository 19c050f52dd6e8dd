"""The four layouts of a report, and the pictures that they need."""
