"""Stage 3. In: a `Table` and the user's `Choices`. Out: each column's role, and any questions."""
