"""The errors that irlib raises. Each message gives the cause and what to try."""


class IrlibError(ValueError):
    """Base of every error that irlib raises on purpose."""


class InputError(IrlibError):
    """The data, a setting or a file cannot be used as given."""


class NoEstimateError(IrlibError):
    """The input is valid, but the estimate asked for does not exist."""
