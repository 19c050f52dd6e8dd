"""The panels of the Systems and Event trees pages."""
