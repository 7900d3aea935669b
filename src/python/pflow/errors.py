"""The exceptions of pflow. Each is also the built-in exception that fits it."""


class Error(Exception):
    """The base of all the others."""


class InvalidError(Error, ValueError):
    """A bad argument, such as NaN or a wrong shape, or a malformed file."""


class OutOfMemoryError(Error, MemoryError):
    """The message says how much was needed."""


class LimitError(Error, OverflowError):
    """Past a stated limit, or a number that does not fit."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class UnboundedError(Error, ValueError):
    """The problem has no finite answer."""


class CancelledError(Error):
    """The progress function returned False."""


class RejectedError(Error):
    """Verification found the solution wrong."""
