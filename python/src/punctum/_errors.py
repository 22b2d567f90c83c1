"""The ways in which a call fails or warns."""


class PunctumError(Exception):
    """A failure that the caller can act on. The message names its cause and the remedy."""


class UsageError(PunctumError, ValueError):
    """Options that are wrong whatever the data."""


class QualityWarning(UserWarning):
    """A call returned a result, but signals are degraded or missing."""
