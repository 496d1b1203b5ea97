"""Several samples compared: with no model, with one shape for all, and by empirical Bayes."""
