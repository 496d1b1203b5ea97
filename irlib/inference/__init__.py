"""From lifetimes to estimates, intervals and verdicts."""
