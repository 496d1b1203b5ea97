"""The dashboard's table of pages. Start it with `irlib` or `streamlit run app.py`."""

from pages._ui import navigation, privacy, turns

privacy.keep_uploads_in_memory()
with turns.taken():
    navigation.run()
