"""Construction, phases, threads and stopping: the readable outer loop around the kernels."""
