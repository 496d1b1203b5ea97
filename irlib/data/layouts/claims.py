"""A list of claims holds only the units that came back."""

import numpy as np

from irlib.data.layouts.base import Rows
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import RETURNS, Words
from irlib.model.lifetimes import Caution
from irlib.text import quoted

_CLAIMS = Words("warranty rma complaint* garanti* garantía* gewährleistung* réclam* reclam*")


def claims_only(evidence: Evidence, rows: Rows) -> list[str]:
    """A caution, if a header speaks of claims and no unit is still running."""
    names = evidence.having(lambda p: RETURNS(p.header) or _CLAIMS(p.header))
    if not names or any(np.isinf(r.corners[3][~r.blank]).any() for r in rows.readings):
        return []
    return [
        Caution(
            f"{quoted(names[0])} suggests a list of claims, and every unit in it has failed. If "
            "others were sold and never returned, the survivors are missing, and lives look far "
            "too short. Add a row for each batch still in use, with its age, the status `running` "
            "and a count."
        )
    ]
