"""The search for the best order, and the questions that a controller asks about it.

`planner` turns a scenario into a `problem` (by `translation`), has `search` solve it with the
compiled `kernel`, and checks the result. `queries` builds on all of these.
"""
