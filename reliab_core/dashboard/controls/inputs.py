"""Every input that pages share, under one name."""

from reliab_core.dashboard.controls.collection import collection, free_name, select, swapped
from reliab_core.dashboard.controls.editor import table_editor, table_input
from reliab_core.dashboard.controls.fields import action, choice_field, number_field, switch_field, text_field
from reliab_core.dashboard.controls.slider import MOVING_CHART, slider_field
from reliab_core.dashboard.controls.uploads import before_upload, file_input, files_input, last_read

__all__ = [
    "MOVING_CHART",
    "action",
    "before_upload",
    "choice_field",
    "collection",
    "file_input",
    "files_input",
    "free_name",
    "last_read",
    "number_field",
    "select",
    "slider_field",
    "swapped",
    "switch_field",
    "table_editor",
    "table_input",
    "text_field",
]
