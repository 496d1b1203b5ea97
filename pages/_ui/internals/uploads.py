"""Leans on: Starlette's `spool_max_size`, for the promise in docs/hosting.md about uploads.

Test: test_the_largest_upload_stays_in_memory.
"""

import streamlit as st
from starlette.formparsers import MultiPartParser


def keep_in_memory() -> None:
    """Starlette would pass any upload over 1 MB through a temporary file.

    Streamlit refuses a request that is well over its limit, so twice that is never reached.
    """
    MultiPartParser.spool_max_size = 2 * st.get_option("server.maxUploadSize") * 2**20
