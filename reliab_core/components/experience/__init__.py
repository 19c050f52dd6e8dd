"""Failure data from a plant's own records: logs, lives, a register of tags, and updates of a handbook's rates."""
