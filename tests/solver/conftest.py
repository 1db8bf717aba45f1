import pytest

from dman_gui.solver.search import widening as search


@pytest.fixture(params=["as it is", "with symmetry breaking and narrow beams"])
def pruning(request, monkeypatch):
    """Cases this small would otherwise never meet symmetry breaking, nor a bound in mid-search."""
    if request.param != "as it is":
        monkeypatch.setattr(search, "_SMALL", 0)
        monkeypatch.setattr(search, "_TIGHT_SHIFT", -1)
        monkeypatch.setattr(search, "_WIDTHS", (1, 3, 7, search.WIDEST))
        monkeypatch.setattr("dman_gui.solver.search.optimiser.NARROW", 1)
        monkeypatch.setattr("dman_gui.solver.search.optimiser.EASY_WIDTH", 1)
        monkeypatch.setattr("dman_gui.solver.search.optimiser.FIRST_WIDTH", 1)
        monkeypatch.setattr("dman_gui.solver.search.optimiser.LONG", 0)
        monkeypatch.setattr("dman_gui.solver.search.conflicts._is_backlog", lambda *sizes: False)
        monkeypatch.setattr(search, "_FULL_BOUNDS", (0, 1, True))
