"""Aircraft that move on an airport's layout, and a tower that works them by the plan."""
