"""Loads the C++ library, and passes on its errors and hints."""

import os
import warnings

# A waiting OpenMP thread would spin for milliseconds, on a core that others may need. The runtime
# reads its settings once, as it is loaded.
_is_untuned = not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys()
if _is_untuned:
    os.environ["GOMP_SPINCOUNT"] = "1000"
try:
    from . import _native as native
finally:
    if _is_untuned:
        del os.environ["GOMP_SPINCOUNT"]

__all__ = ["Error", "Hint", "native", "warn"]

Error = native.Error
Error.__doc__ = "Bad input or a refused request. The message names the place and the cause."


class Hint(UserWarning):
    """Something that the command line would print as a hint or a note."""


def warn(texts: list[str], depth: int) -> None:
    """`depth` is the number of the package's functions between this and the user's line."""
    for text in texts:
        warnings.warn(text, Hint, stacklevel=depth + 2)
