/* Builds a static function once for each vector width; the loader picks one. No two such
 * functions may share a name, since clang 14 makes their resolvers global. */
#ifndef EW_CLONES_H
#define EW_CLONES_H

#include <limits.h> /* for __GLIBC__ */

#if defined(HAVE_X86) && defined(__GLIBC__)
#define EW_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#define EW_NARROW_CLONES __attribute__((target_clones("avx2", "default")))
#else
#define EW_CLONES
#define EW_NARROW_CLONES
#endif

#endif
