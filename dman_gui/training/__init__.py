"""Exercises, simulated aircraft, scores and debriefs. Nothing here needs a window."""
