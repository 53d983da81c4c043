/*
 * Stands in for Intel's libmkl_rt: its names, its version string, its thread count for each thread, its reproducibility mode,
 * and its way of ending the process on the first call if a part is missing.
 */
#include "stand_in.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static _Thread_local int local_threads;
static int sequential, has_started, branch = 1;

static void require(const char *part)
{
    Dl_info self;
    char path[4096];
    dladdr(&sequential, &self);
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

/* 1 is no mode. It can be set only before any other use. */
int MKL_CBWR_Get(int question) { return question == 1 ? branch : -2; }

int MKL_CBWR_Set(int chosen)
{
    load_parts();
    if (has_started)
        return -8;
    branch = chosen;
    return 0;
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
    has_started = 1;
    ((void (*)(void *, void *, void *))dlsym(RTLD_NEXT, "ilaver_"))(major, minor, patch);
}

COUNT_EIGENSOLVES(local_threads != 1)
