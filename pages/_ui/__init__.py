"""Widgets, state and layout that the pages share."""
