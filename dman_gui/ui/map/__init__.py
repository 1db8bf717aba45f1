"""The map of an airport's ground, with its traffic."""
