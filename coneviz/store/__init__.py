"""What a room's kernels have in common: the experiments computed so far, and a queue."""
