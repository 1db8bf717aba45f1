"""Taxi times, gaps and restrictions, and the checker that judges a plan by them."""
