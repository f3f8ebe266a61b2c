"""The compiled part of the search. Only `cache` can be imported without loading numba."""
