"""The public results, which join numbers to words."""
