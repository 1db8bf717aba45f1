"""Forms that each give back a value; the caller makes the command."""
