"""The numbers, sentences and figures of the Learn pages: one idea to a module."""
