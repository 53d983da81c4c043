/* Stands in for Fedora's libopenblas.so.0, which is serial. */
int openblas_get_parallel(void) { return 0; }
