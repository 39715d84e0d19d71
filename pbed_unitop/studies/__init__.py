"""Studies: sizing, scale-up, sweeps, uncertainty, comparisons and fits."""
