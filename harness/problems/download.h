/* One data file from the web, whole or not at all. */
#ifndef HARNESS_DOWNLOAD_H
#define HARNESS_DOWNLOAD_H

#include "harness/common/fail.h"

/* Writes `path` only if all of the file has come. The message gives the cause alone, and the code
 * is FAILURE_UNAVAILABLE unless the address is at fault. */
bool download(const char *url, const char *path, expwalk_error *error);

#endif
