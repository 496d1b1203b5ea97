"""What serves every law: its likelihood, and the maximum of that."""
