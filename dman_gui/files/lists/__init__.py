"""Reading flight lists.

`read_list` does it all. A dialog takes the steps apart: `read_table` or `pasted_table` once,
then after each change `preview` or `apply_mapping`, and `import_listing`.
"""

from dman_gui.files.lists.applying import apply_mapping, preview
from dman_gui.files.lists.columns import guess_mapping
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.importing import Imported, import_listing, import_table, read_list
from dman_gui.files.lists.listing import Listing, Skipped
from dman_gui.files.lists.mapping import AmbiguityError, Answer, ListMapping
from dman_gui.files.lists.mapping_file import load_mapping, save_mapping
from dman_gui.files.lists.sources import pasted_table, read_table
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.lists.table import Table
from dman_gui.files.progress import Cancelled, Progress
from dman_gui.files.times.parsing import NumberFormat

__all__ = [
    "AmbiguityError",
    "Answer",
    "Cancelled",
    "Field",
    "Imported",
    "ListMapping",
    "Listing",
    "NumberFormat",
    "Progress",
    "RowKind",
    "Skipped",
    "Table",
    "apply_mapping",
    "guess_mapping",
    "import_listing",
    "import_table",
    "load_mapping",
    "pasted_table",
    "preview",
    "read_list",
    "read_table",
    "save_mapping",
]
