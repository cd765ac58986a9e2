"""Exact answers, with proofs, for multi-weighted reachability games.

These are the public names of `mwrg_core`. Each is imported when it is first used.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mwrg_core import *  # noqa: F403
else:
    import mwrg_core as _core

    __all__ = _core.__all__

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'mwrg' has no attribute {name!r}")
        return getattr(_core, name)

    def __dir__():
        return __all__
