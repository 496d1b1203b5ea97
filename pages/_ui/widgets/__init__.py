"""Controls that each give one value."""
