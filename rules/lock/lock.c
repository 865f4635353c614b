#include "rules/lock/lock.h"

#include <inttypes.h>

#define FORMAT_WORD "humigrate-lock "
#define FORMAT_VERSION "1"

enum { DIGEST_DIGITS = 16 };

static const char *const RULING_WORDS[] = {
    [RULING_UNUSED] = "unused",     [RULING_USED] = "used",       [RULING_OPEN] = "open",
    [RULING_VERIFIED] = "verified", [RULING_REFUSED] = "refused", [RULING_NONE] = "dropped",
};

uint64_t lock_digest(const LockEntry *subject, uint64_t code)
{
    uint64_t digest = hash_combine(code, text_hash(text_of(subject->file)));
    digest = hash_combine(digest, text_hash(text_of(subject->name)));
    return hash_combine(digest, text_hash(text_of(subject->other)));
}

LockEntry *lock_find(const Lock *lock, uint64_t digest)
{
    LockEntry *entry = lock ? map_get(&lock->by_digest, KEY_OF(digest)) : NULL;
    return entry && entry->ruling != RULING_NONE ? entry : NULL;
}

// The names are only for the reader, so one that would break the line is written inexactly.
static const char *as_field(Arena *arena, const char *text)
{
    char *field = string_clone(arena, text ? text : "");
    for (char *at = strpbrk(field, "\t\r\n"); at; at = strpbrk(at, "\t\r\n")) {
        *at = ' ';
    }
    return field;
}

void lock_put(Lock *lock, LockEntry entry)
{
    Arena *arena = lock->arena;
    LockEntry *kept = map_value(&lock->by_digest, arena, KEY_OF(entry.digest), sizeof(entry));
    if (!kept->file) {
        vec_push(arena, &lock->entries, kept);
    }

    // Several sources or shards may rule on one subject, and their order must not matter.
    const char *reason = as_field(arena, entry.reason);
    if (kept->is_current && kept->ruling != RULING_NONE &&
        (entry.ruling == RULING_NONE ||
         (entry.ruling == kept->ruling && strcmp(kept->reason, reason) < 0))) {
        return;
    }
    *kept = entry;
    kept->file = as_field(arena, entry.file);
    kept->name = as_field(arena, entry.name);
    kept->other = as_field(arena, entry.other);
    kept->reason = reason;
    lock->has_used |= entry.ruling == RULING_USED;
    lock->has_imports |= !ruling_is_of_doubt(entry.ruling);
}

static const char *take_field(Arena *arena, Text *line)
{
    Text field = text_of("");
    text_split(&field, line, '\t');
    return string_copy(arena, field);
}

static bool parse_entry(Lock *lock, Arena *scratch, Text line)
{
    LockEntry entry = {.is_current = lock->part != NULL};
    entry.file = take_field(scratch, &line);
    entry.name = take_field(scratch, &line);
    entry.other = take_field(scratch, &line);
    const char *word = take_field(scratch, &line);
    const char *digits = take_field(scratch, &line);
    entry.reason = take_field(scratch, &line);
    for (size_t ruling = 0; ruling < COUNT_OF(RULING_WORDS); ruling++) {
        if (string_equal(RULING_WORDS[ruling], word)) {
            entry.ruling = (Ruling)ruling;
        }
    }

    char *end = NULL;
    entry.digest = strtoull(digits, &end, 16);
    bool is_valid = string_equal(RULING_WORDS[entry.ruling], word) &&
                    end == digits + DIGEST_DIGITS && *end == '\0';
    if (is_valid) {
        lock_put(lock, entry);
    }
    return is_valid;
}

int lock_parse(Lock *lock, Text text, Error *error)
{
    const char *name = lock->part ? lock->part : LOCK_NAME;
    SCOPED_ARENA scratch = {0};
    Text line;
    text_take_prefix(&text, "\xEF\xBB\xBF");
    for (size_t number = 1; text_split(&line, &text, '\n'); number++) {
        line.length -= text_ends_with(line, "\r");
        arena_reset(&scratch);
        bool is_format = text_take_prefix(&line, FORMAT_WORD);
        if (is_format && !text_is(line, FORMAT_VERSION)) {
            return error_set(error, "%s:%zu: it has format %.*s, which takes a later humigrate",
                             name, number, TEXT_ARGS(line));
        }
        if (!is_format && line.length > 0 && !parse_entry(lock, &scratch, line)) {
            return error_set(error,
                             "%s:%zu: this is no entry. After a merge, keep the lines of both "
                             "sides; or delete the file, and run --resolve or --verify again",
                             name, number);
        }
    }
    return 0;
}

Text lock_render(Arena *arena, const Lock *lock, const char *newline)
{
    StringList lines = {0};
    vec_each (each, &lock->entries) {
        const LockEntry *entry = *each;
        bool stands = entry->ruling != RULING_NONE;
        if (lock->part ? entry->is_current || !stands : stands) {
            strings_format(&lines, arena, "%s\t%s\t%s\t%s\t%016" PRIx64 "%s%s", entry->file,
                           entry->name, entry->other, RULING_WORDS[entry->ruling], entry->digest,
                           *entry->reason ? "\t" : "", entry->reason);
        }
    }
    strings_sort_unique(&lines);

    Buffer text = {.arena = arena};
    buffer_format(&text, FORMAT_WORD FORMAT_VERSION "%s", newline);
    vec_each (line, &lines) {
        buffer_format(&text, "%s%s", *line, newline);
    }
    return buffer_text(&text);
}

void lock_drop_superseded(Lock *lock)
{
    SCOPED_ARENA scratch = {0};
    Map subjects = {0};
    vec_each (entry, &lock->entries) {
        uint64_t subject = lock_digest(*entry, 0);
        if ((*entry)->is_current) {
            map_add(&subjects, &scratch, KEY_OF(subject));
        }
    }
    vec_each (entry, &lock->entries) {
        uint64_t subject = lock_digest(*entry, 0);
        if (!(*entry)->is_current && map_get(&subjects, KEY_OF(subject))) {
            (*entry)->ruling = RULING_NONE;
        }
    }
}
