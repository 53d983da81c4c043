/* Stands in for an OpenBLAS with OpenMP from 0.3.22 on: only the calling thread's count in the real libgomp decides. */
#include "stand_in.h"

/* Opened and not linked, so that its symbols are not found through this library. On Windows they never are. */
static void *openmp;

__attribute__((constructor)) static void load(void) { openmp = dlopen("libgomp.so.1", RTLD_NOW); }

int openblas_get_parallel(void) { return 2; }

int stand_in_get_count(void) { return ((int (*)(void))dlsym(openmp, "omp_get_max_threads"))(); }

void stand_in_set_count(int count) { ((void (*)(int))dlsym(openmp, "omp_set_num_threads"))(count); }

COUNT_EIGENSOLVES(stand_in_get_count() != 1)
