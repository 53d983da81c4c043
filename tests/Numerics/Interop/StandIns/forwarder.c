/*
 * Forwards LAPACK to the library BACKEND, which it opens itself, so that no symbol of that one is found through it. With FLEXIBLAS
 * it stands in for FlexiBLAS. Without, it stands in for the reference LAPACK on Windows, where zgemm is found only in the BLAS.
 */
#include "stand_in.h"
#include "routines.h"
#include <stdio.h>

static void *backend;

__attribute__((constructor)) static void load(void) { backend = dlopen(BACKEND, RTLD_NOW); }

#define FORWARDED(name) void name(PARAMETERS) { CALL(backend, name); }
EACH_ROUTINE(FORWARDED)
FORWARDED(ilaver_)

#ifdef FLEXIBLAS
FORWARDED(zgemm_)

int flexiblas_current_backend(char *name, size_t length) { return snprintf(name, length, "STAND-IN"); }

/* FlexiBLAS answers to these names whatever its backend is. */
int openblas_get_num_threads(void) { return ((int (*)(void))dlsym(backend, "openblas_get_num_threads"))(); }

void openblas_set_num_threads(int count) { ((void (*)(int))dlsym(backend, "openblas_set_num_threads"))(count); }
#endif
