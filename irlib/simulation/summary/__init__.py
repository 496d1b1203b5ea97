"""From replications to measures with their Monte Carlo errors."""
