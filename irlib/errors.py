"""The errors that irlib raises. Each message gives the cause and what to try."""


class IrlibError(ValueError):
    """Base of every error that irlib raises on purpose.

    Examples
    --------
    >>> import irlib
    >>> issubclass(irlib.IrlibError, ValueError)
    True
    """


class InputError(IrlibError):
    """The data, a setting or a file cannot be used as given.

    Examples
    --------
    >>> import irlib
    >>> try:
    ...     irlib.LifeQuantile(10)
    ... except irlib.InputError as error:
    ...     print(error)
    The fraction failed `p` must be a number between 0 and 1, not `10`.
    """


class NoEstimateError(IrlibError):
    """The input is valid, but the estimate asked for does not exist.

    Examples
    --------
    >>> import irlib
    >>> running = irlib.Lifetimes.from_times([100, 200], failed=[0, 0])
    >>> try:
    ...     irlib.fit(running).mle(irlib.B10())
    ... except irlib.NoEstimateError:
    ...     print("no failures, so no MLE")
    no failures, so no MLE
    """
