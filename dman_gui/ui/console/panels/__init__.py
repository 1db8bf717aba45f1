"""The tabs and bars around the timeline."""
