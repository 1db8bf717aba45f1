"""Commands, undo, what-if branches and background replanning, without Qt."""
