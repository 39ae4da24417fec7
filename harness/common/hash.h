/* Fowler, Noll and Vo's FNV-1a. Records and cached meshes are named by it, so it cannot change. */
#ifndef HARNESS_HASH_H
#define HARNESS_HASH_H

#include <stdint.h>

static inline uint64_t hash_text(const char *text)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3;
    return hash;
}

#endif
