// A record is its content's digest, a newline, and the content.
#include "rewrite/base/cache.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"

#include <fcntl.h>
#include <inttypes.h>
#include <link.h>
#include <stdio.h>
#include <sys/file.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static const struct {
    const char *name;
    Retention retention;
} SECTIONS[CACHE_SECTION_COUNT] = {
    [CACHE_UNITS] = {"units", RETAIN_BY_SIZE},
    [CACHE_WORK] = {"work", RETAIN_FOR_JOB},
    [CACHE_REQUESTS] = {"requests", RETAIN_BY_AGE},
    [CACHE_VERDICTS] = {"verdicts", RETAIN_BY_AGE},
    [CACHE_REFUSALS] = {"refusals", RETAIN_BY_AGE},
    [CACHE_PEERS] = {"peers", RETAIN_BY_AGE},
    [CACHE_PLANS] = {"plans", RETAIN_BY_AGE},
    [CACHE_MANIFESTS] = {"manifests", RETAIN_BY_AGE},
    [CACHE_TALLIES] = {"tallies", RETAIN_BY_AGE},
    [CACHE_INCLUDE_INDEXES] = {"include-indexes", RETAIN_BY_AGE},
    [CACHE_RULINGS] = {"rulings", RETAIN_BY_AGE},
    [CACHE_COMPILERS] = {"compilers", RETAIN_FOR_GOOD},
    [CACHE_NOTICES] = {"notices", RETAIN_FOR_GOOD},
    [CACHE_LIBRARY] = {"library", RETAIN_FOR_GOOD},
    [CACHE_MODULES] = {"modules", RETAIN_FOR_GOOD},
};

Retention cache_retention(CacheSection section)
{
    return SECTIONS[section].retention;
}

const char *cache_section(Arena *arena, const char *folder, CacheSection section)
{
    return path_join(arena, folder, SECTIONS[section].name);
}

const char *cache_folder(Arena *arena)
{
    static const struct {
        const char *variable;
        const char *below;
    } CHOICES[] = {{"HUMIGRATE_CACHE_DIR", "."},
                   {"XDG_CACHE_HOME", "humigrate"},
                   {"HOME", ".cache/humigrate"}};

    for (size_t index = 0; index < COUNT_OF(CHOICES); index++) {
        const char *base = getenv(CHOICES[index].variable);
        const char *here = base && base[0] != '/' ? path_resolve(arena, ".") : "/";
        if (base && base[0] != '\0' && here) {
            base = path_join(arena, here, base);
            return path_normalize(arena, path_join(arena, base, CHOICES[index].below));
        }
    }
    return NULL;
}

const char *cache_digest(Arena *arena, Text content)
{
    XXH128_hash_t hash = XXH3_128bits(content.data, content.length);
    return string_format(arena, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
}

const char *cache_digest_list(Arena *arena, const StringList *strings)
{
    Buffer fields = {.arena = arena};
    field_add_list(&fields, strings);
    return cache_digest(arena, buffer_text(&fields));
}

const char *cache_digest_file(Arena *arena, const char *path)
{
    SCOPED_ARENA scratch = {0};
    Text bytes;
    return file_read(&bytes, &scratch, path, ANY_FILE_SIZE, IGNORE_ERROR) == 0
               ? cache_digest(arena, bytes)
               : NULL;
}

const char *cache_stamp(Arena *arena, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return "absent";
    }
    return string_format(arena, "%jd-%jd.%ld-%jd.%ld-%ju", (intmax_t)status.st_size,
                         (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                         (intmax_t)status.st_ctim.tv_sec, status.st_ctim.tv_nsec,
                         (uintmax_t)status.st_ino);
}

// Takes the note that the linker has put into the program, which is the first object.
static int find_build_id(struct dl_phdr_info *object, size_t size, void *result)
{
    (void)size;
    for (size_t index = 0; index < object->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[index];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
        const char *at = (const char *)(object->dlpi_addr + segment->p_vaddr);
        for (const char *end = at + (segment->p_type == PT_NOTE ? segment->p_memsz : 0);
             at < end;) {
            const ElfW(Nhdr) *note = (const ElfW(Nhdr) *)at;
            const char *content = (const char *)(note + 1) + roundup(note->n_namesz, 4U);
            if (note->n_type == NT_GNU_BUILD_ID) {
                *(Text *)result = (Text){content, note->n_descsz};
            }
            at = content + roundup(note->n_descsz, 4U);
        }
    }
    return 1;
}

Text cache_build_id(void)
{
    Text id = text_of(HUMIGRATE_VERSION);
    dl_iterate_phdr(find_build_id, &id);
    return id;
}

const char *cache_path(Arena *arena, const char *folder, CacheSection section, Text key)
{
    if (!folder) {
        return NULL;
    }

    Buffer versioned = {.arena = arena};
    buffer_add(&versioned, cache_build_id());
    buffer_add(&versioned, key);
    return path_join(arena, cache_section(arena, folder, section),
                     cache_digest(arena, buffer_text(&versioned)));
}

bool cache_load(Text *content, Arena *arena, const char *path)
{
    Text digest;
    return path && file_read(content, arena, path, ANY_FILE_SIZE, IGNORE_ERROR) == 0 &&
           text_split(&digest, content, '\n') && text_is(digest, cache_digest(arena, *content));
}

void cache_store_plain(Arena *arena, const char *path, Text content)
{
    if (!path || file_make_folders(arena, path_folder(arena, path)) != 0) {
        return;
    }

    char *temporary = string_format(arena, "%s.XXXXXX", path);
    int descriptor = mkostemp(temporary, O_CLOEXEC);
    if (descriptor < 0) {
        return;
    }
    bool written = file_write_all(descriptor, content) == 0;
    if (close(descriptor) != 0 || !written || rename(temporary, path) != 0) {
        unlink(temporary);
    }
}

void cache_store(Arena *arena, const char *path, Text content)
{
    Buffer record = {.arena = arena};
    buffer_format(&record, "%s\n", cache_digest(arena, content));
    buffer_add(&record, content);
    cache_store_plain(arena, path, buffer_text(&record));
}

int cache_lock(Arena *arena, const char *path)
{
    if (!path || file_make_folders(arena, path_folder(arena, path)) != 0) {
        return -1;
    }
    int lock = open(string_format(arena, "%s.lock", path), O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    if (lock >= 0) {
        flock(lock, LOCK_EX);
    }
    return lock;
}

void cache_unlock(Arena *arena, const char *path, int lock)
{
    if (lock >= 0) {
        unlink(string_format(arena, "%s.lock", path));
        flock(lock, LOCK_UN);
        close(lock);
    }
}

void cache_make_section(Arena *arena, const char *path)
{
    const char *tag = path_join(arena, path, CACHE_TAG_NAME);
    if (!file_is_regular(tag) && file_make_folders(arena, path) == 0) {
        file_write(tag, text_of("Signature: 8a477f597d28d172789f06886806bc55\n"), IGNORE_ERROR);
    }
}
