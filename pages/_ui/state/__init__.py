"""What a visitor has set or uploaded."""
