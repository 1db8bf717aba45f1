"""The search for the best order, and the questions that a controller asks about it."""
