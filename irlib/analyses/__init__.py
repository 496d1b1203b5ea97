"""One folder for each analysis, with its result, words, figures and document."""
