"""Reading flight lists. Other packages import only from here.

`read_list` does it all, in three steps that a dialog can take one at a time:

1. `read_table` or `pasted_table` gives a `Table` of text cells.
2. `apply_mapping`, or `preview` for the first rows, reads them as flights: a `Listing`.
3. `import_listing` matches those to an airport, and gives a scenario with its notices.
"""

from dman_gui.files.lists.airport_matching import AirportMatcher
from dman_gui.files.lists.applying import apply_mapping, preview
from dman_gui.files.lists.assumed import airport_for
from dman_gui.files.lists.columns.finding import find_columns, guess_mapping, with_mapped_header
from dman_gui.files.lists.columns.header_words import Sense, senses
from dman_gui.files.lists.doubts import Doubt
from dman_gui.files.lists.fields import Field, normalised
from dman_gui.files.lists.importing import Imported, import_listing, import_table, read_list
from dman_gui.files.lists.listing import Listing, error_with_skips, ready_time, skipped_notices
from dman_gui.files.lists.mapping import AmbiguityError, Answer, ListMapping
from dman_gui.files.lists.mapping_file import load_mapping, mapping_text, save_mapping
from dman_gui.files.lists.records import PLAN_FORMAT, read_frame, read_json
from dman_gui.files.lists.skipping import BadRowError, Skipped, skip_answer
from dman_gui.files.lists.sources import encoding_answers, pasted_table, read_table
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.files.lists.table import Row, Table, known_headers
from dman_gui.files.lists.wake_letters import WakeLetters
from dman_gui.files.lists.workbooks import SUMMARY_SHEET
from dman_gui.files.progress import Cancelled, Progress
from dman_gui.files.times.parsing import NumberFormat

__all__ = [
    "PLAN_FORMAT",
    "SUMMARY_SHEET",
    "AirportMatcher",
    "AmbiguityError",
    "Answer",
    "BadRowError",
    "Cancelled",
    "Doubt",
    "Field",
    "Imported",
    "ListMapping",
    "Listing",
    "NumberFormat",
    "Progress",
    "Row",
    "RowKind",
    "Sense",
    "Skipped",
    "Table",
    "WakeLetters",
    "airport_for",
    "apply_mapping",
    "encoding_answers",
    "error_with_skips",
    "find_columns",
    "guess_mapping",
    "import_listing",
    "import_table",
    "known_headers",
    "load_mapping",
    "mapping_text",
    "normalised",
    "pasted_table",
    "preview",
    "read_frame",
    "read_json",
    "read_list",
    "read_table",
    "ready_time",
    "row_kind",
    "save_mapping",
    "senses",
    "skip_answer",
    "skipped_notices",
    "with_mapped_header",
]
