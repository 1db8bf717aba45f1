"""A day as it runs: events, the clock, undo, what-ifs and replanning, without Qt."""
