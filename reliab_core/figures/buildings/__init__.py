"""Figures of frames, chains and wear."""
