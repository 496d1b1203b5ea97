"""An analysis as one value, and its renderers."""
