"""The chance that a strength lies above one stress and below another."""
