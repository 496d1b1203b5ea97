"""The dashboard's table of pages. Start it with `irlib` or `streamlit run app.py`."""

from pages._ui import navigation, turns
from pages._ui.internals import uploads

uploads.keep_in_memory()
with turns.taken():
    navigation.run()
