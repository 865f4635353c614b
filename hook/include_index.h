// The include index: the hook's record of what each source reads, and of the headers that it makes
// textual everywhere. `humigrate explain` keeps one too. It is quick to store, to load and to ask.
#pragma once

#include "hook/partial_run.h"

// A file's number is its place in the index, and never changes. A header name that leads to no
// project file counts as a file in the folder "?".
typedef struct {
    const char *name;
    const char *id; // changes with the file's content; "" while that is not known
} IndexedFile;

typedef VEC(uint32_t) FileNumberList;

// One source, under all its commands.
typedef struct {
    const char *name;
    const char *commands_digest;
    const char *reads; // these two are sets of files; see include_index_encode
    const char *makes_textual;
    unsigned traits;
} IndexedSource;

typedef struct {
    Arena *arena;
    VEC(IndexedFile) files;
    Map numbers; // a file's name to its number
    VEC(IndexedSource) sources;
} IncludeIndex;

// Makes the index of a run's files. It is the same whatever the cache held: that only tells which
// sources need not be read again. `settings_key` changes when the run's settings do. The commands
// of the sources in `needed` are loaded on the way, for the analysis that follows.
int include_index_refresh(IncludeIndex *index, PartialRun *partial, Text settings_key,
                          StringList needed, Error *error);

// The number of a file, which is added if it is new.
uint32_t include_index_number(IncludeIndex *index, const char *name);

// Sorts the numbers, and returns their set in the form that an IndexedSource holds.
const char *include_index_encode(IncludeIndex *index, FileNumberList *numbers, Arena *scratch);

void include_index_write(Buffer *record, const IncludeIndex *index);
void include_index_take(IncludeIndex *index, Text *record);

// The functions below take and return names. What they return is sorted.

// A source must meet each of these conditions that is not zero.
typedef struct {
    const StringList *reads;         // it reads one of these files
    const StringList *makes_textual; // it makes one of these headers textual
    unsigned traits;                 // it has one of these traits
} SourceQuery;

StringList include_index_find(const IncludeIndex *index, SourceQuery query);

// The sources that a change affects: those that read an `edited` file, or any file with the last
// component of one that has `come_or_gone`, since a search may find either in the other's place.
StringList include_index_affected(const IncludeIndex *index, StringList edited,
                                  StringList come_or_gone);

typedef struct {
    StringList files;
    unsigned traits;
} ReadsSummary;

// All the files that the sorted sources read, and all their traits.
ReadsSummary include_index_summarize(const IncludeIndex *index, const StringList *sources);

// The headers that some source makes textual.
StringList include_index_textual_headers(const IncludeIndex *index);
