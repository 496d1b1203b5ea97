"""Does the model fit, and if not, which one does?"""
