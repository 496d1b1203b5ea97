"""What keeps the promises that docs/hosting.md makes about visitors' data."""

import streamlit as st
from starlette.formparsers import MultiPartParser


def keep_uploads_in_memory() -> None:
    """Starlette would pass any upload over 1 MB through a temporary file.

    Streamlit refuses a request that is well over its limit, so twice that is never reached.
    """
    MultiPartParser.spool_max_size = 2 * st.get_option("server.maxUploadSize") * 2**20
