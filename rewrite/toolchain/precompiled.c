#include "rewrite/toolchain/precompiled.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/command/database.h"
#include "rewrite/toolchain/bitstream.h"

#include <fcntl.h>
#include <unistd.h>

// The numbers of clang/Serialization/ASTBitCodes.h.
enum {
    BLOCK_CONTROL = 15,
    BLOCK_OPTIONS = 17,
    RECORD_METADATA = 1,
    RECORD_IMPORT = 2,
    RECORD_ORIGINAL_FILE = 3,
    RECORD_PREPROCESSOR_OPTIONS = 5,
    METADATA_CLANG_MAJOR = 2,
    FIRST_CLANG_WITH_OPTIONAL_MACROS = 18,
};

// The control block comes early in a file that may have hundreds of megabytes.
enum { HEAD_SIZE = 1 << 20 };

typedef struct {
    const BlockEntry *record;
    size_t next;
} Operands;

static uint64_t take_number(Operands *operands)
{
    const BlockEntry *record = operands->record;
    return operands->next < record->operands.count ? record->operands.items[operands->next++] : 0;
}

static bool has_more(const Operands *operands)
{
    return operands->next < operands->record->operands.count;
}

static const char *take_string(Arena *arena, Operands *operands)
{
    Buffer string = {.arena = arena};
    for (uint64_t left = take_number(operands); left > 0 && has_more(operands); left--) {
        buffer_add_char(&string, (char)take_number(operands));
    }
    return buffer_string(&string);
}

static void take_strings(StringList *strings, Arena *arena, Operands *operands)
{
    for (uint64_t left = take_number(operands); left > 0 && has_more(operands); left--) {
        const char *string = take_string(arena, operands);
        vec_push(arena, strings, string);
    }
}

static void read_preprocessor_options(Precompiled *origin, Arena *arena, const BlockEntry *record,
                                      uint64_t clang_major)
{
    Operands operands = {record};
    bool has_macros = clang_major < FIRST_CLANG_WITH_OPTIONAL_MACROS || take_number(&operands) != 0;
    for (uint64_t left = has_macros ? take_number(&operands) : 0; left > 0 && has_more(&operands);
         left--) {
        MacroOption macro = {.text = take_string(arena, &operands)};
        macro.undefine = take_number(&operands) != 0;
        vec_push(arena, &origin->macros, macro);
    }
    take_strings(&origin->forced_includes, arena, &operands);
    take_strings(&origin->forced_macros, arena, &operands);
}

// Returns whether the block has the preprocessor's.
static bool read_options(Precompiled *origin, Arena *arena, Block *block, uint64_t clang_major)
{
    bool is_found = false;
    BlockEntry entry;
    while (block_next(&entry, arena, block)) {
        if (entry.is_block) {
            block_skip(&entry.block);
        } else if (entry.id == RECORD_PREPROCESSOR_OPTIONS) {
            read_preprocessor_options(origin, arena, &entry, clang_major);
            is_found = true;
        }
    }
    return is_found;
}

// One that is built on another precompiled file has more in it than its own header.
static bool read_control(Precompiled *origin, Arena *arena, Block *block)
{
    uint64_t clang_major = 0;
    bool has_options = false;
    BlockEntry entry;
    while (block_next(&entry, arena, block)) {
        if (entry.is_block && entry.id == BLOCK_OPTIONS) {
            has_options = read_options(origin, arena, &entry.block, clang_major);
        } else if (entry.is_block) {
            block_skip(&entry.block);
        } else if (entry.id == RECORD_METADATA) {
            clang_major = take_number(&(Operands){&entry, METADATA_CLANG_MAJOR});
        } else if (entry.id == RECORD_IMPORT && entry.operands.count > 0) {
            return false;
        } else if (entry.id == RECORD_ORIGINAL_FILE && text_starts_with(entry.blob, "/")) {
            origin->header = string_copy(arena, entry.blob);
            return has_options;
        }
    }
    return false;
}

static Text read_head(Arena *arena, const char *path)
{
    int descriptor = file_is_regular(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return text_of("");
    }
    char *bytes = arena_alloc_raw(arena, HEAD_SIZE);
    ssize_t length = read(descriptor, bytes, HEAD_SIZE);
    close(descriptor);
    return (Text){bytes, length > 0 ? (size_t)length : 0};
}

static bool ask_file(Precompiled *origin, Arena *arena, const char *path)
{
    Bitstream stream = {read_head(arena, path)};
    if (!text_starts_with(stream.bytes, "CPCH")) {
        return false;
    }

    Block outermost = bitstream_start(&stream);
    BlockEntry entry;
    while (block_next(&entry, arena, &outermost) && entry.is_block) {
        if (entry.id == BLOCK_CONTROL) {
            return read_control(origin, arena, &entry.block);
        }
        block_skip(&entry.block);
    }
    return false;
}

static bool writes(Arena *arena, const Command *command, const CommandLine *line, const char *path)
{
    const Option *output = command_find(line, OPTION_OUTPUT);
    return output &&
           string_equal(path_normalize(arena, path_join(arena, command->directory, output->value)),
                        path_normalize(arena, path));
}

static bool ask_database(Precompiled *origin, Arena *arena, const char *path, const char *directory)
{
    CommandList commands = {0};
    Error ignored;
    if (database_read(&commands, arena, directory, (EntryFilter){.mention = path_name(path)},
                      &ignored) != 0) {
        return false;
    }

    vec_each (command, &commands) {
        CommandLine line = command_read(arena, command);
        if (writes(arena, command, &line, path)) {
            Flags flags = flags_of_line(arena, command, &line);
            *origin = (Precompiled){command->file, flags.macros, flags.forced_macros,
                                    flags.forced_includes};
            return !flags.precompiled_header;
        }
    }
    return false;
}

bool precompiled_trace(Precompiled *origin, Arena *arena, const char *path, const char *directory)
{
    *origin = (Precompiled){0};
    return (ask_file(origin, arena, path) || ask_database(origin, arena, path, directory)) &&
           file_is_regular(origin->header);
}
