/*
 * The two DLLs of a reference LAPACK on Windows, as far as loading goes: libblas.dll with BLAS defined, and else liblapack.dll,
 * which imports zgemm from it and does not export it. They compute nothing. .ci/emulated builds them.
 */
#include "routines.h"

#ifdef BLAS
void zgemm_(void) {}
#else
void zgemm_(void);

void ilaver_(int *major, int *minor, int *patch) { *major = 3, *minor = 12, *patch = 0; }

#define STUB(name) void name(void) { zgemm_(); }
EACH_ROUTINE(STUB)
#endif
