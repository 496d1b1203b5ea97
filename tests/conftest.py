import pytest


@pytest.fixture(autouse=True, scope="session")
def no_search_for_components():
    """Each AppTest would scan every installed package for them, which takes longer than a page."""
    with pytest.MonkeyPatch.context() as patch:
        manager = "streamlit.components.v2.component_manager.BidiComponentManager"
        patch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None)
        yield
