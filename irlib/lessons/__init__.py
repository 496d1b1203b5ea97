"""The numbers, sentences and figures of the Learn pages: one idea to a module."""

from functools import partial

from irlib.plots import style

large_figure = partial(style.figure, large=True)
