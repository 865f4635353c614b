#include "launcher/bounded.h"

#include "rewrite/base/process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_MODEST_SOURCE = 1 << 20 }; // a larger one has little to gain

static const rlim_t MOST_ADDED_BYTES = (rlim_t)1 << 30;

typedef struct {
    void (*work)(void *context);
    void *context;
} BoundedCall;

// The limit is on addresses, of which the process may have reserved many already.
static void bound_and_work(void *context)
{
    char pages[64] = "";
    int status = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    struct rlimit limit;
    if (status >= 0 && read(status, pages, sizeof(pages) - 1) > 0 &&
        getrlimit(RLIMIT_AS, &limit) == 0) {
        rlim_t wanted = (strtoul(pages, NULL, 10) * (rlim_t)getpagesize()) + MOST_ADDED_BYTES;
        limit.rlim_cur = MIN(wanted, limit.rlim_cur);
        setrlimit(RLIMIT_AS, &limit);
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});

    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        dup2(nowhere, STDERR_FILENO);
    }
    const BoundedCall *call = context;
    call->work(call->context);
}

bool bounded_call(void (*work)(void *context), void *context)
{
    return process_call(bound_and_work, &(BoundedCall){work, context}, sizeof(BoundedCall));
}

bool is_modest_source(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size <= LARGEST_MODEST_SOURCE;
}
