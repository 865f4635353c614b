#include "rules/context/rulings.h"

#include "rewrite/base/path.h"

const char *locked_name(const Policy *policy, const File *file)
{
    const char *inside = policy->root ? path_within(policy->root, file->path) : NULL;
    const char *name = file->in_tree ? file->name : path_name(file->path);
    return inside ? inside : name;
}

uint64_t source_digest(const Translation *source)
{
    uint32_t end = 0;
    vec_each (site, &source->sites) {
        end = MAX(end, site->end_step);
    }
    uint64_t digest = 0;
    for (uint32_t step = 0; step < end; step++) {
        uint64_t own = source->steps.items[step]->digest;
        digest = own != 0 ? hash_combine(digest, own) : digest;
    }
    return digest;
}

static LockEntry entry_of(Ruling ruling, const char *file, const char *header, uint64_t code)
{
    LockEntry entry = {file, "import", header, ruling, .is_current = true};
    entry.digest = lock_digest(&entry, hash_combine(code, ruling));
    return entry;
}

LockEntry entry_of_import(const Policy *policy, const File *file, const File *header,
                          uint64_t source)
{
    return entry_of(RULING_VERIFIED, locked_name(policy, file), locked_name(policy, header),
                    source);
}

LockEntry entry_of_refusal(const Policy *policy, const File *file, const Unit *unit)
{
    const char *header = locked_name(policy, unit->file);
    return entry_of(RULING_REFUSED, file ? locked_name(policy, file) : "*", header,
                    unit->translation.inclusions.items[0].digest);
}

LockEntry entry_of_module_refusal(const Policy *policy, const Translation *source)
{
    return entry_of(RULING_REFUSED, locked_name(policy, source->main_file), "*",
                    source_digest(source));
}

const LockEntry *find_ruling(const Policy *policy, LockEntry subject)
{
    return policy->tries_doubts ? NULL : lock_find(policy->lock, subject.digest);
}

Hazard *hazard_of_refusal(Arena *arena, const LockEntry *refusal)
{
    Hazard *hazard = hazard_new(arena, RULE_VERIFY_FAILED, "%s", refusal->reason);
    hazard->is_recorded = true;
    return hazard_set_remedy(hazard, "Keep the include. " LOCK_NAME
                                     " has this from --verify, which tries it again.");
}
