"""The dashboard: one script a page, on the shared parts in `_ui`."""
