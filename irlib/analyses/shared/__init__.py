"""What several analyses say, draw or write alike."""
