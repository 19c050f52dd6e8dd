"""The panels of the pages on measures and on the study as a whole."""
