"""Policy: gaps, runways, queues and A-CDM timing, and the checker that holds a plan to them."""
