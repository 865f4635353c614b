// A summary is what one include of a system header did, with all the headers inside it: the
// passages that it went through, and the state that those depended on. Where that state is the
// same, all of it is done at once, and nothing is searched for or tested on the way.
#pragma once

#include "rewrite/pp/machine.h"

// Does what including the header would, if there is a summary that holds. If not, and one is worth
// making, the machine has a `draft` until summary_finish, and must read the header before that.
bool summary_replay(Machine *machine, const Reading *includer, const Found *header);
void summary_finish(Machine *machine);

// What the machine meets while it has a draft.
void draft_note_found(Machine *machine, File *file);
void draft_note_guard(Machine *machine, uint32_t slot);
void draft_note_reading(Machine *machine, const Reading *reading);
void draft_note_passage(Machine *machine, const Passage *passage);
