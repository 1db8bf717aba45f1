"""Questions about a plan: what a drop would cost, which sequences tie, and why a flight waits."""
