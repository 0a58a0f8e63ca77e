"""The steps of a conversion."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import gantline

from .breaks import add_breaks
from .draft import Draft
from .jobs import add_jobs
from .links import add_links
from .logic import add_logic
from .machines import add_sequencing
from .objective import add_objective
from .source import Source
from .tasks import add_resources, add_tasks

if TYPE_CHECKING:
    import pyjobshop  # type: ignore[import-untyped, unused-ignore]


def from_pyjobshop(data: pyjobshop.ProblemData | pyjobshop.Model) -> gantline.Model:
    """A model with the same meaning and the same optimum as one of PyJobShop. `to_pyjobshop` takes its result back.

    Tasks, modes and resources keep their order and their names. One without a name is called as in `"task 3"` or
    `"machine 0"`. Any tasks that the conversion needs come after them. Where PyJobShop's solver departs from its
    manual, the model follows the solver, with a `Note`.

    Raises:
        ModelError: `data` is not a well-formed `ProblemData` or `Model` of PyJobShop.
        UnsupportedError: A part cannot be converted. The text names it.
    """
    source, draft = Source(data), Draft()
    add_resources(source, draft)
    add_tasks(source, draft)
    add_links(source, draft)
    add_logic(source, draft)
    ends = add_jobs(source, draft)
    add_breaks(source, draft)
    add_sequencing(source, draft)
    add_objective(source, draft, ends)
    try:
        model = gantline.Model.from_json(draft.to_json())
    except gantline.InputError as error:
        cause = next(draft.misfits(), error)
        raise gantline.UnsupportedError(f"the PyJobShop model cannot be converted: {cause}") from None
    model.notes += tuple(draft.notes)
    for note in draft.notes:
        warnings.warn(note, gantline.Note, stacklevel=2)
    return model
