/* Stands in for Accelerate from macOS 15 on: each thread has a threading model, which is 0 for many threads and 1 for one. */
#include "stand_in.h"

static _Thread_local int model;

int BLASGetThreading(void) { return model; }

int BLASSetThreading(int chosen)
{
    model = chosen;
    return 0;
}

COUNT_EIGENSOLVES(model != 1)
