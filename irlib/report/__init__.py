"""One analysis as a single HTML file that opens offline and prints well."""

from irlib.analyses.shared.script import Origin
from irlib.report.document import report

__all__ = ["Origin", "report"]
