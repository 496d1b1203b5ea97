"""One analysis as a single HTML file that opens offline and prints well."""

from irlib.report.document import report
from irlib.report.script import Origin

__all__ = ["Origin", "report"]
