"""Running the course: the Voila server, its kernels, and links that launch it elsewhere."""
