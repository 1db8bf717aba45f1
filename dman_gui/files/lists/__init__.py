"""Reading flight lists.

`read_list` does it all. A dialog takes the steps apart: `read_table` or `pasted_table` once,
then after each change `preview` or `apply_mapping`, and `import_listing`.
"""

from dman_gui.files.lists.applying import apply_mapping, preview
from dman_gui.files.lists.columns import find_columns, guess_mapping, headed
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.importing import Imported, import_listing, import_table, read_list
from dman_gui.files.lists.listing import Listing, Skipped, skipped_notices
from dman_gui.files.lists.mapping import AmbiguityError, Answer, ListMapping
from dman_gui.files.lists.mapping_file import load_mapping, mapping_text, save_mapping
from dman_gui.files.lists.notices import likely_codeshares
from dman_gui.files.lists.records import read_frame
from dman_gui.files.lists.sources import pasted_table, read_table
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.files.lists.table import Row, Table, known_headers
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
    "Row",
    "RowKind",
    "Skipped",
    "Table",
    "apply_mapping",
    "find_columns",
    "guess_mapping",
    "headed",
    "import_listing",
    "import_table",
    "known_headers",
    "likely_codeshares",
    "load_mapping",
    "mapping_text",
    "pasted_table",
    "preview",
    "read_frame",
    "read_list",
    "read_table",
    "row_kind",
    "save_mapping",
    "skipped_notices",
]
