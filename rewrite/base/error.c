#include "rewrite/base/error.h"

#include <stdio.h>

void error_write(Error *error, const char *format, ...)
{
    // Through a copy, so that a new message can quote the old one.
    Error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message, sizeof(next.message), format, arguments);
    va_end(arguments);
    *error = next;
}
