"""Each named rule, stated once, as rows that `evaluate` and the kernels both count."""
