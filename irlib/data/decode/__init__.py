"""Stage 1. In: a file or bytes. Out: text, or the sheets of a workbook within the limits."""
