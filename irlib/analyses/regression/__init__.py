"""What life depends on, and what it will be in use."""
