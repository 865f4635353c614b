// The subjects of the lock file's entries for single includes and imports, and what each rests on.
#pragma once

#include "rules/context/rule_context.h"

// What an entry calls a file.
const char *locked_name(const Policy *policy, const File *file);

// Of all the project's text that a source reads, up to its last include. An edit of its own code
// after that leaves the rulings about it as they are.
uint64_t source_digest(const Translation *source);

// That an import of `header` in `file` means the same as its include, in a source with that digest.
LockEntry entry_of_import(const Policy *policy, const File *file, const File *header,
                          uint64_t source);

// That the unit's import does harm in `file`; or anywhere, if that is NULL. It rests on the unit
// alone, so that no other edit brings the harm back unseen.
LockEntry entry_of_refusal(const Policy *policy, const File *file, const Unit *unit);

// That the import of a named module does harm in a source.
LockEntry entry_of_module_refusal(const Policy *policy, const Translation *source);

// The lock's own entry, or NULL. --verify finds none, since it asks the compiler again.
const LockEntry *find_ruling(const Policy *policy, LockEntry subject);

Hazard *hazard_of_refusal(Arena *arena, const LockEntry *refusal);
