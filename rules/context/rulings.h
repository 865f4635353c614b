// The lock file's entries for single includes and imports. Their digests are a stored format.
#pragma once

#include "rules/context/rule_context.h"

// The name of a file in the lock file.
const char *locked_name(const Policy *policy, const File *file);

// A digest of all the project's text that a source reads, up to its last include. An edit of the
// source's own code after that leaves the rulings about it valid.
uint64_t source_digest(const Translation *source);

// Says that importing `header` in `file` is the same as including it, in a source with this digest.
LockEntry entry_of_import(const Policy *policy, const File *file, const File *header,
                          uint64_t source);

// Says that the unit's import does harm in `file`, or anywhere if that is NULL. The digest covers
// the unit alone, so that no other edit brings the harm back unseen.
LockEntry entry_of_refusal(const Policy *policy, const File *file, const Unit *unit);

// Says that the import of a named module does harm in a source.
LockEntry entry_of_module_refusal(const Policy *policy, const Translation *source);

// The stored entry with the same digest, or NULL. --verify finds none, as it asks the compiler
// again.
const LockEntry *find_ruling(const Policy *policy, LockEntry subject);

Hazard *hazard_of_refusal(Arena *arena, const LockEntry *refusal);
