"""Groups of controls and messages that make up part of a page."""
