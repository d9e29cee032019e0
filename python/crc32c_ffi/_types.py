"""The types in public signatures. They exist at run time too, for typing.get_type_hints."""

import os
import sys
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from typing_extensions import Buffer
elif sys.version_info >= (3, 12):
    from collections.abc import Buffer
else:

    class Buffer(Protocol):
        """Whatever has the buffer protocol."""


Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

__all__ = ["Buffer", "Path"]
