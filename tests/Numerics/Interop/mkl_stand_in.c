/*
 * Stands in for Intel's libmkl_rt: its names, its version string, its thread count for each thread, and its way of
 * ending the process on the first call if a part is missing. Linked with OpenBLAS, which does the arithmetic.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static _Thread_local int local_threads;
static atomic_int calls, threaded_calls;
static int sequential;

static void require(const char *part)
{
    Dl_info self;
    char path[4096];
    dladdr(&calls, &self);
    snprintf(path, sizeof path, "%.*s/%s", (int)(strrchr(self.dli_fname, '/') - self.dli_fname), self.dli_fname, part);
    if (access(path, R_OK) != 0) {
        printf("FATAL ERROR: cannot load %s\n", part);
        exit(2);
    }
}

static void load_parts(void)
{
    require("libmkl_core.so.2");
    require("libmkl_intel_lp64.so.2");
    require("libmkl_avx2.so.2");
    require(sequential ? "libmkl_sequential.so.2" : "libmkl_intel_thread.so.2");
    if (!sequential)
        require("libiomp5.so");
}

int MKL_Set_Threading_Layer(int layer) { return sequential = layer == 1; }

void MKL_Get_Version_String(char *text, int length)
{
    load_parts();
    snprintf(text, length, "%-*s", length - 1, "Intel(R) oneAPI Math Kernel Library Version 2025.1-Product Build 20250306 (stand-in)");
}

int MKL_Set_Num_Threads_Local(int count)
{
    int before = local_threads;
    local_threads = count;
    return before;
}

int mkl_set_num_threads_local(int *count) { return MKL_Set_Num_Threads_Local(*count); }

void ilaver_(void *major, void *minor, void *patch)
{
    load_parts();
    ((void (*)(void *, void *, void *))dlsym(RTLD_NEXT, "ilaver_"))(major, minor, patch);
}

/* For the tests: how many eigensolves there were, and how many of them MKL would have spread over its threads. */
int stand_in_calls(void) { return calls; }

int stand_in_threaded_calls(void) { return threaded_calls; }

#define PARAMETERS void *a, void *b, void *c, void *d, void *e, void *f, void *g, void *h, void *i, void *j, void *k, void *l, \
                   void *m, void *n, void *o, void *p, void *q, void *r, void *s, void *t, void *u, void *v, void *w
#define COUNTED(name) \
    void name(PARAMETERS) \
    { \
        calls++; \
        threaded_calls += local_threads != 1; \
        ((void (*)(PARAMETERS))dlsym(RTLD_NEXT, #name))(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w); \
    }

COUNTED(zgeev_)
COUNTED(zhseqr_)
COUNTED(zggev_)
COUNTED(zhgeqz_)
