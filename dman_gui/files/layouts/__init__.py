"""Airport layouts from X-Plane and OpenStreetMap, and their place in DMAN's own files.

Each format's reader gives a `Survey`, and `network.finish_layout` makes a `Layout` of that.
"""

from dman_gui.files.layouts.fetching import fetch_layout
from dman_gui.files.layouts.reading import ImportedLayout, read_layout
from dman_gui.files.layouts.storage import layout_from_data, layout_to_data
from dman_gui.files.layouts.survey import RunwayFlow

__all__ = [
    "ImportedLayout",
    "RunwayFlow",
    "fetch_layout",
    "layout_from_data",
    "layout_to_data",
    "read_layout",
]
