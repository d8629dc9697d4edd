"""Check finite traces against temporal logic, and compare the algorithms that do it.

>>> import ltlpath
>>> ltlpath.check("G (req -> F[0,1] ack)", {"req": [1, 0, 0], "ack": [0, 1, 0]}).holds
True
"""

from ._checker import Checker, check, check_many
from ._core import Error, Hint, native
from ._monitor import Monitor, Violation
from ._research import backends, generate_formula, generate_trace, read_results
from ._results import Result, Stretch, Table

__version__: str = native.version

__all__ = [
    "Checker",
    "Error",
    "Hint",
    "Monitor",
    "Result",
    "Stretch",
    "Table",
    "Violation",
    "backends",
    "check",
    "check_many",
    "generate_formula",
    "generate_trace",
    "read_results",
]

# Reprs, tracebacks and pickles then name no private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
