import sys

import pytest


@pytest.fixture(autouse=True, scope="session")
def no_search_for_components():
    """Each AppTest would scan every installed package for them, which takes longer than a page."""
    with pytest.MonkeyPatch.context() as patch:
        manager = "streamlit.components.v2.component_manager.BidiComponentManager"
        patch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None)
        yield


@pytest.fixture(autouse=True)
def main_module_restored():
    """AppTest leaves its page as `__main__`, which a later test's worker processes would run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main
