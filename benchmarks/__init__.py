"""Speed and memory targets. Run each alone on a quiet machine; see docs/benchmarks.md."""
