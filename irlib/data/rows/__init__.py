"""Stage 5. In: a `Table`, with its roles and values. Out: `Lifetimes`, or the bad rows named."""
