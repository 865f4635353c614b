#include "rewrite/base/pattern.h"

#include <pcre2.h>
#include <stdatomic.h>

enum { MATCH_LIMIT = 1000000 };

struct CompiledPattern {
    const char *source;
    pcre2_code *code;
    pcre2_match_context *limits;
    _Atomic(const char *) gave_up_on;
};

int patterns_add(PatternList *patterns, Arena *arena, const char *source, Error *error)
{
    int failure = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED, 0, &failure, &offset, NULL);
    if (!code) {
        PCRE2_UCHAR reason[256];
        pcre2_get_error_message(failure, reason, sizeof(reason));
        return error_set(error, "bad pattern '%s': %s, at character %zu", source,
                         (const char *)reason, offset);
    }

    // Where there is no JIT, PCRE2 interprets the pattern instead.
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    CompiledPattern *pattern = arena_new(arena, CompiledPattern);
    *pattern = (CompiledPattern){source, code, pcre2_match_context_create(NULL)};
    if (pattern->limits) {
        pcre2_set_match_limit(pattern->limits, MATCH_LIMIT);
    }
    vec_push(arena, patterns, pattern);
    return 0;
}

static bool matches(CompiledPattern *pattern, const char *name)
{
    if (pattern->gave_up_on) {
        return false;
    }

    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    int result = pcre2_match(pattern->code, (PCRE2_SPTR)name, PCRE2_ZERO_TERMINATED, 0, 0, data,
                             pattern->limits);
    pcre2_match_data_free(data);
    if (result < 0 && result != PCRE2_ERROR_NOMATCH) {
        pattern->gave_up_on = name;
    }
    return result >= 0;
}

const char *patterns_match(const PatternList *patterns, const char *name)
{
    CompiledPattern **found = vec_find(pattern, patterns, matches(*pattern, name));
    return found ? (*found)->source : NULL;
}

int patterns_check(const PatternList *patterns, Error *error)
{
    CompiledPattern **found = vec_find(pattern, patterns, (*pattern)->gave_up_on);
    if (!found) {
        return 0;
    }
    return error_set(error, "the pattern '%s' backtracks past the limit of 1,000,000 steps on %s",
                     (*found)->source, (*found)->gave_up_on);
}

void patterns_free(PatternList *patterns)
{
    vec_each (pattern, patterns) {
        pcre2_code_free((*pattern)->code);
        pcre2_match_context_free((*pattern)->limits);
    }
    patterns->count = 0;
}

const char *pattern_for(Arena *arena, const char *name)
{
    Buffer pattern = {.arena = arena};
    buffer_add_char(&pattern, '^');
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (isalnum(*at) || strchr("/_- ", *at)) {
            buffer_add_char(&pattern, (char)*at);
        } else {
            buffer_format(&pattern, strchr(".+", *at) ? "\\%c" : "\\x%02x", *at);
        }
    }
    buffer_add_char(&pattern, '$');
    return buffer_string(&pattern);
}
