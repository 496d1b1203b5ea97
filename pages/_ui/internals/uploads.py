"""Leans on: Starlette's `spool_max_size`, for the promise in docs/hosting.md about uploads.

Test: test_the_largest_upload_stays_in_memory.
"""

import streamlit as st
from starlette.formparsers import MultiPartParser


def keep_in_memory() -> None:
    """Starlette would pass any upload over 1 MB through a temporary file.

    Streamlit refuses a request that is well over its limit, so twice that is never reached.
    """
    if not hasattr(MultiPartParser, "spool_max_size"):
        raise RuntimeError(
            "This version of Starlette has no `spool_max_size`, so uploads might be written to "
            'disk. Install one that has: pip install "starlette<1.12".'
        )
    MultiPartParser.spool_max_size = 2 * st.get_option("server.maxUploadSize") * 2**20
