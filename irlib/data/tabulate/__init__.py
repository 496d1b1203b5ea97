"""Stage 2. In: text, a workbook or a DataFrame. Out: a `Table` of text with named columns."""
