"""The runway and fix ladders on one time axis."""
