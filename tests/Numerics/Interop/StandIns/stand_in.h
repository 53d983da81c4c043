/* What the stand-ins for other vendors' libraries share. Debian's OpenBLAS does the arithmetic of each. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>

#define PARAMETERS void *a, void *b, void *c, void *d, void *e, void *f, void *g, void *h, void *i, void *j, void *k, void *l, \
                   void *m, void *n, void *o, void *p, void *q, void *r, void *s, void *t, void *u, void *v, void *w
#define CALL(library, name) \
    ((void (*)(PARAMETERS))dlsym(library, #name))(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)

/* For the tests: how many eigensolves there were, and how many of them the real library would have spread over its threads. */
#define COUNT_EIGENSOLVES(is_threaded) \
    static atomic_int calls, threaded_calls; \
    int stand_in_calls(void) { return calls; } \
    int stand_in_threaded_calls(void) { return threaded_calls; } \
    COUNTED(zgeev_, is_threaded) COUNTED(zhseqr_, is_threaded) COUNTED(zggev_, is_threaded) COUNTED(zhgeqz_, is_threaded)
#define COUNTED(name, is_threaded) void name(PARAMETERS) { calls++; threaded_calls += is_threaded; CALL(RTLD_NEXT, name); }
