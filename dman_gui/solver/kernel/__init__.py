"""The compiled branch and bound. docs/algorithm.md gives the argument for each pruning rule."""
