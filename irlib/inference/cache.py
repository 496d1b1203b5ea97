"""Keep work that depends on the data alone for as long as the data live."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.model.lifetimes import Lifetimes

P = ParamSpec("P")
T = TypeVar("T")
MOST_RESULTS = 16
_UNKNOWN: Any = object()


class Recomputed:
    """Pickles without its cached properties, which are large and may hold local functions."""

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }


def cached(
    function: Callable[Concatenate[Lifetimes, P], T],
) -> Callable[Concatenate[Lifetimes, P], T]:
    """Cache a function of a sample, and the reason if it has no answer.

    Its result must not refer to the sample, or neither is freed.
    """
    memory: WeakKeyDictionary[Lifetimes, dict[Hashable, Any]] = WeakKeyDictionary()

    @wraps(function)
    def recall(data: Lifetimes, /, *args: P.args, **kwargs: P.kwargs) -> T:
        results, key = memory.get(data, {}), (args, tuple(kwargs.items()))
        if (result := results.get(key, _UNKNOWN)) is _UNKNOWN:
            try:
                result = function(data, *args, **kwargs)
            except NoEstimateError as error:
                result = NoEstimateError(*error.args)  # a copy, as a traceback holds the sample
            kept = results if len(results) < MOST_RESULTS else {}
            memory[data] = {**kept, key: result}
        if isinstance(result, NoEstimateError):
            raise NoEstimateError(*result.args)
        return result

    return recall
