"""Exact maximum flows and minimum cuts on many threads."""

from pflow._options import Progress
from pflow.errors import (
    CancelledError,
    Error,
    FileError,
    InvalidError,
    LimitError,
    OutOfMemoryError,
    RejectedError,
    UnboundedError,
)

__all__ = [
    "CancelledError",
    "Error",
    "FileError",
    "InvalidError",
    "LimitError",
    "OutOfMemoryError",
    "Progress",
    "RejectedError",
    "UnboundedError",
]
