"""The dashboard's table of pages. Start it with `irlib` or `streamlit run app.py`."""

from pages._ui import navigation

navigation.run()
