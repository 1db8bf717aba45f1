"""Immutable values: what is planned, and the plan."""
