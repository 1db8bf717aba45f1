"""A departure manager: least-delay take-off and start-up times."""
