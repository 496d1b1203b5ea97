"""The kinds of experiment: how each draws samples and estimates from them."""
