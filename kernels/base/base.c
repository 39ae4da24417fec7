#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20
};

void ew_describe(expwalk_error *error, expwalk_code code, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->code = code;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void *expwalk_allocate(size_t count, size_t item_bytes)
{
    size_t bytes;
    void *memory;
    if (__builtin_mul_overflow(count, item_bytes, &bytes) || bytes > PTRDIFF_MAX)
        return NULL;
    bool huge = bytes >= HUGE_PAGE;
    if (posix_memalign(&memory, huge ? HUGE_PAGE : CACHE_LINE, bytes ? bytes : 1))
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

void *ew_allocate(size_t count, size_t item_bytes, expwalk_error *error)
{
    void *memory = expwalk_allocate(count, item_bytes);
    if (!memory)
        ew_describe(error, EXPWALK_EMEMORY, "out of memory: could not allocate another %.3g MB",
                    (double)count * (double)item_bytes / 1e6);
    return memory;
}

void *ew_allocate_zeroed(size_t count, size_t item_bytes, expwalk_error *error)
{
    void *memory = ew_allocate(count, item_bytes, error);
    return memory ? memset(memory, 0, count * item_bytes) : NULL;
}

expwalk_code ew_adopt(void *own, const void *given, const char *name, expwalk_error *error)
{
    if (!given)
        return ew_fail(error, EXPWALK_EINPUT, "the %s is NULL", name);
    size_t own_size = *(const size_t *)own, given_size = *(const size_t *)given;
    if (given_size <= sizeof(size_t) || given_size > own_size)
        return ew_fail(error, EXPWALK_EINPUT,
                       "the %s has size %zu, where this library knows %zu: start it from its "
                       "EXPWALK_*_INIT, and use a library no older than the header",
                       name, given_size, own_size);
    memcpy(own, given, given_size);
    *(size_t *)own = own_size;
    return EXPWALK_OK;
}

double ew_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
