/* How this program was built. build-info.sh writes the definition during make. */
#ifndef HARNESS_BUILD_H
#define HARNESS_BUILD_H

typedef struct {
    const char *commit; /* ends in -dirty after uncommitted changes; may be "unknown" */
    const char *code;   /* a checksum of the sources that decide answers and times */
    const char *compiler, *flags;
    const char *libraries;     /* NAME=VERSION, separated by blanks */
    const char *source_folder; /* as seen from the build folder */
    const char *data_folder;   /* once installed */
} build_description;

extern const build_description this_build;

#endif
