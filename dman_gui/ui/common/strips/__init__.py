"""Flight strips in bays, and the bar that says what is due."""
