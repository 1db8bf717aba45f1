"""Finding the best plan: the receding horizon, refinement across windows, and lower bounds."""
