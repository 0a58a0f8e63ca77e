"""Models from PyJobShop, and results back to it.

Where its manual leaves room, the meaning is that of its OR-Tools model in version 0.0.9. Each part takes the
plainest form that is exact, since most of the solver's searches take only some features.
"""

from .convert import from_pyjobshop
from .solution import to_pyjobshop

__all__ = ["from_pyjobshop", "to_pyjobshop"]
