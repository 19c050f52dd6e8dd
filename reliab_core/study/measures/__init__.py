"""Safety measures: what they change, what they are worth, and which set to choose."""
