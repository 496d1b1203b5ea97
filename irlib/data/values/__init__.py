"""Stage 4. In: columns of text. Out: numbers, dates and statuses, with notes."""
