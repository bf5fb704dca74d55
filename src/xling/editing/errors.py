"""The editor's errors that a page treats differently from a mistyped value."""

from xling.errors import XlingError


class SaveError(XlingError, OSError):
    """Something could not be saved. All that was saved before is whole."""


class LockedError(XlingError):
    """Another editor holds the treebank."""


class StaleError(XlingError):
    """The treebank has changed since the revision that a change was made for."""


class SentenceIndexError(XlingError, IndexError):
    """There is no sentence with this index."""
