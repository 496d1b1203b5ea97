"""Stage 1. In: a path or bytes. Out: text, or a survey of a workbook within the limits."""
