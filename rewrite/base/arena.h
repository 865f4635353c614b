// Bump allocation. An arena has one owner, is used by one thread at a time and is freed whole.
#pragma once

#include <stddef.h>
#include <stdlib.h>
#include <sys/param.h> // MIN and MAX

#define NEVER_NULL __attribute__((returns_nonnull))

typedef struct ArenaBlock ArenaBlock;

// A zeroed Arena is empty and ready for use.
typedef struct {
    ArenaBlock *blocks;
    char *next;
    char *limit;
} Arena;

// Returns zeroed memory, aligned for any pointer or 64-bit integer.
NEVER_NULL void *arena_alloc(Arena *arena, size_t size);

// As arena_alloc, for memory that the caller fills at once.
NEVER_NULL void *arena_alloc_raw(Arena *arena, size_t size);

NEVER_NULL void *arena_copy(Arena *arena, const void *data, size_t size);

// An arena for a child process. This process can read what the child puts there, as long as its
// `blocks` stays NULL. It is freed with `owner`.
Arena arena_share(Arena *owner);

// The bytes that the arena holds, used or not.
size_t arena_size(const Arena *arena);

// Forgets every allocation, and keeps the newest block for the next ones.
void arena_reset(Arena *arena);

void arena_free(Arena *arena);

// The type of a local arena that is freed when its block is left.
#define SCOPED_ARENA __attribute__((cleanup(arena_free))) Arena

// Prints a message and ends the process with status 2. Running out of memory is the one failure
// that is not passed up.
_Noreturn void memory_run_out(void);

#define arena_new(arena, Type) ((Type *)arena_alloc((arena), sizeof(Type)))
#define arena_array(arena, Type, count) ((Type *)arena_alloc((arena), sizeof(Type) * (count)))

// For a short run: freed blocks are used again, and the kernel need not clear new pages for them.
void arena_keep_freed_memory(void);
