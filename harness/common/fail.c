#include "harness/common/fail.h"

#include <stdarg.h>
#include <stdio.h>

void describe_failure(expwalk_error *error, expwalk_code code, const char *format, ...)
{
    /* Formatted aside, so that the arguments may quote the message that they replace. */
    expwalk_error described = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(described.message, sizeof described.message, format, arguments);
    va_end(arguments);
    *error = described;
}
