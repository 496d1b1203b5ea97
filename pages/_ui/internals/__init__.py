"""All that leans on what Streamlit and Starlette do not promise. Look here after an upgrade.

Each file says what it leans on, and which test would show it broken. One thing lies elsewhere:
the hidden option `runner.postScriptGC` in .streamlit/config.toml (tests/pages/test_config.py).
"""

from pathlib import Path

STYLE, HISTORY, DOWNLOADS, CHARTS = (
    Path(__file__).with_name(name).read_text("utf-8")
    for name in ("style.css", "history.js", "downloads.js", "charts.js")
)
