"""Life that depends on columns: ln scale = β₀ + Σ βⱼxⱼ, with one shape, under any law."""
