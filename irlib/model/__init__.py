"""The vocabulary: laws, lifetimes, priors, losses and quantities."""
