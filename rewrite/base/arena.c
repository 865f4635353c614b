#include "rewrite/base/arena.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

// AddressSanitizer sees only whole blocks, unless it is told where each allocation ends.
#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#define RED_ZONE 8
#else
#define ASAN_POISON_MEMORY_REGION(memory, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, size) ((void)0)
#define RED_ZONE 0
#endif

enum {
    ALIGNMENT = 8,
    FIRST_BLOCK_SIZE = 16 << 10,
    HUGE_PAGE_SIZE = 2 << 20,
    LARGEST_BLOCK_SIZE = 4 << 20,
    SHARED_BLOCK_SIZE = 512 << 20, // of addresses; only the pages that are used take memory
};

struct ArenaBlock {
    ArenaBlock *older;
    size_t size; // 0 for a block that is shared with child processes
    char bytes[];
};

void memory_run_out(void)
{
    fputs("humigrate: error: out of memory\n", stderr);
    _Exit(2);
}

void arena_keep_freed_memory(void)
{
    mallopt(M_MMAP_THRESHOLD, 4 * LARGEST_BLOCK_SIZE);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
}

static void start_block(Arena *arena, ArenaBlock *block)
{
    arena->blocks = block;
    arena->next = block->bytes;
    arena->limit = block->bytes + block->size;
    ASAN_POISON_MEMORY_REGION(block->bytes, block->size);
}

// Takes huge pages where it can, because page faults are a good part of a short run.
static ArenaBlock *allocate_block(size_t size)
{
    void *block = NULL;
    if (size < HUGE_PAGE_SIZE || posix_memalign(&block, HUGE_PAGE_SIZE, size) != 0) {
        return malloc(size);
    }
    madvise(block, size, MADV_HUGEPAGE);
    return block;
}

static void add_block(Arena *arena, size_t needed)
{
    size_t size = arena->blocks ? (arena->blocks->size + sizeof(ArenaBlock)) * 2 : FIRST_BLOCK_SIZE;
    size = MIN(size, LARGEST_BLOCK_SIZE);
    size = MAX(size, needed + sizeof(ArenaBlock));

    ArenaBlock *block = allocate_block(size);
    if (!block) {
        memory_run_out();
    }
    block->older = arena->blocks;
    block->size = size - sizeof(ArenaBlock);
    start_block(arena, block);
}

void *arena_alloc_raw(Arena *arena, size_t size)
{
    size_t padded = (size + RED_ZONE + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (!arena->next || padded > (size_t)(arena->limit - arena->next)) {
        add_block(arena, padded);
    }

    void *memory = arena->next;
    arena->next += padded;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *arena_alloc(Arena *arena, size_t size)
{
    return memset(arena_alloc_raw(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *data, size_t size)
{
    void *copy = arena_alloc_raw(arena, size);
    return size > 0 ? memcpy(copy, data, size) : copy;
}

Arena arena_share(Arena *owner)
{
    ArenaBlock *block = mmap(NULL, SHARED_BLOCK_SIZE, PROT_READ | PROT_WRITE,
                             MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (block == MAP_FAILED) {
        memory_run_out();
    }

    // It goes behind the owner's newest block, which therefore has to exist.
    arena_alloc_raw(owner, 1);
    block->older = owner->blocks->older;
    owner->blocks->older = block;
    return (Arena){.next = block->bytes, .limit = (char *)block + SHARED_BLOCK_SIZE};
}

size_t arena_size(const Arena *arena)
{
    size_t size = 0;
    for (const ArenaBlock *block = arena->blocks; block; block = block->older) {
        size += block->size;
    }
    return size;
}

static void free_blocks(ArenaBlock *block)
{
    while (block) {
        ArenaBlock *older = block->older;
        if (block->size == 0) {
            munmap(block, SHARED_BLOCK_SIZE);
        } else {
            free(block);
        }
        block = older;
    }
}

void arena_reset(Arena *arena)
{
    ArenaBlock *newest = arena->blocks;
    if (newest) {
        free_blocks(newest->older);
        newest->older = NULL;
        start_block(arena, newest);
    }
}

void arena_free(Arena *arena)
{
    free_blocks(arena->blocks);
    *arena = (Arena){0};
}
