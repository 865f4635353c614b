// The proxy for clangd. A thread for each direction reads a message, lets the conversation change
// it, and writes it on. When the editor goes, the server's input is closed, which ends the server.
#include "cli/tool/lsp.h"
#include "cli/tool/tool.h"
#include "rewrite/base/file.h"
#include "rewrite/base/parallel.h"

#include <fcntl.h>
#include <poll.h>
#include <strings.h>

enum { CHUNK_SIZE = 1 << 16 };

typedef struct {
    int from;
    int to;   // closed when the relay ends
    int stop; // becomes readable when the relay is to end early; -1 if it never is
    Text (*change)(Conversation *, Arena *, Text);
    Conversation *conversation;
    pthread_mutex_t *lock;
    pthread_t thread;
} Relay;

// Takes a whole message off the front of `rest`, if there is one.
static bool take_message(Text *body, Text *rest)
{
    static const char FIELD[] = "Content-Length:";
    Text after = *rest;
    size_t length = 0;
    Text line;
    while (after.length > 0 && memchr(after.data, '\n', after.length) &&
           text_split(&line, &after, '\n')) {
        if (strncasecmp(line.data, FIELD, strlen(FIELD)) == 0) {
            length = strtoull(line.data + strlen(FIELD), NULL, 10);
        } else if (text_trim(line).length == 0 && length > 0) {
            if (length > after.length) {
                return false;
            }
            *body = text_slice(after, 0, length);
            *rest = text_slice(after, length, after.length);
            return true;
        }
    }
    return false;
}

// Returns false at the end of the input.
static bool read_more(Buffer *pending, const Relay *relay)
{
    char chunk[CHUNK_SIZE];
    struct pollfd events[] = {{relay->from, POLLIN}, {relay->stop, POLLIN}};
    if (poll(events, COUNT_OF(events), -1) < 0) {
        return true;
    }
    ssize_t count = events[1].revents != 0 ? 0 : read(relay->from, chunk, sizeof(chunk));
    buffer_add(pending, (Text){chunk, count > 0 ? (size_t)count : 0});
    return count > 0;
}

static void *run_relay(void *context)
{
    const Relay *relay = context;
    SCOPED_ARENA arena = {0};
    Buffer pending = {.arena = &arena};
    while (read_more(&pending, relay)) {
        Text rest = buffer_text(&pending);
        for (Text body; take_message(&body, &rest);) {
            SCOPED_ARENA scratch = {0};
            pthread_mutex_lock(relay->lock);
            body = relay->change(relay->conversation, &scratch, body);
            pthread_mutex_unlock(relay->lock);

            // A side that has stopped reading will stop writing too, so a failure shows there.
            const char *head = string_format(&scratch, "Content-Length: %zu\r\n\r\n", body.length);
            file_write_all(relay->to, text_of(head));
            file_write_all(relay->to, body);
        }
        if (rest.length < pending.length) {
            memmove(pending.data, rest.data, rest.length + 1);
            pending.length = rest.length;
        }
    }
    close(relay->to);
    return NULL;
}

int run_language_server(int *status, Arena *arena, Process process, Error *error)
{
    int requests[2];
    int answers[2];
    int ending[2];
    if (pipe2(requests, O_CLOEXEC) != 0 || pipe2(answers, O_CLOEXEC) != 0 ||
        pipe2(ending, O_CLOEXEC) != 0) {
        return error_from_errno(error, process.arguments.items[0], "connect to");
    }

    int output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    Conversation conversation = {json_object(), json_object()};
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    Relay relays[] = {
        {STDIN_FILENO, requests[1], ending[0], conversation_to_server, &conversation, &lock},
        {answers[0], output, -1, conversation_to_editor, &conversation, &lock},
    };
    size_t started = 0;
    while (started < COUNT_OF(relays) &&
           thread_start_without_signals(&relays[started].thread, run_relay, &relays[started]) ==
               0) {
        started++;
    }

    const int streams[] = {requests[0], answers[1], STDERR_FILENO};
    int outcome = started == COUNT_OF(relays)
                      ? process_run_on(status, arena, &process, streams, error)
                      : error_set(error, "%s: cannot start a thread", process.arguments.items[0]);
    close(requests[0]);
    close(answers[1]);
    close(ending[1]);
    while (started > 0) {
        pthread_join(relays[--started].thread, NULL);
    }
    json_decref(conversation.documents);
    json_decref(conversation.requests);
    return outcome;
}
