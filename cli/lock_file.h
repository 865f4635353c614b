// Reading .humigrate.lock, having Clang add to it, and the change that brings it up to date.
#pragma once

#include "cli/project.h"

// With no `snapshot` it is the disk's.
int lock_file_read(Project *project, const Snapshot *snapshot, Error *error);

// As --resolve asks. For --verify it does so only where libclang is installed.
int lock_file_resolve(Project *project, Error *error);

// Empty unless the run has asked a compiler, and has learnt something.
ChangeList lock_file_changes(Project *project);
