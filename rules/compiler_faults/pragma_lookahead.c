// Clang's parser looks ahead past certain pragmas, and then cannot parse an import that directly
// follows.
#include "rules/compiler_faults/faults.h"

static const Pragma *pragma_with_lookahead(const Passage *passage, const Toolchain *toolchain)
{
    const Pragma *pragma = passage->extras ? passage->extras->last_pragma : NULL;
    bool is_older = toolchain->major_version < toolchain->family->pragmas_look_ahead_until;
    return pragma && (pragma->lookahead == LOOKAHEAD_ALWAYS || is_older) ? pragma : NULL;
}

bool has_pragma_with_lookahead(const Translation *translation)
{
    return vec_any(step, &translation->steps,
                   (*step)->in_tree && pragma_with_lookahead(*step, translation->setup->toolchain));
}

// The pragma that is the last thing which the parser gets from the steps `first` to `end`, or NULL.
static const Pragma *pragma_at_end(const Translation *planned, uint32_t first, uint32_t end)
{
    for (uint32_t step = end; step-- > first;) {
        const Passage *passage = planned->steps.items[step];
        const Pragma *pragma = pragma_with_lookahead(passage, planned->setup->toolchain);
        if (pragma || passage->has_text) {
            return pragma;
        }
    }
    return NULL;
}

void check_imports_after_pragmas(BlameList *blames, RuleContext *written,
                                 const Translation *planned)
{
    uint32_t after_import = 0;
    vec_each (site, &planned->sites) {
        const Pragma *pragma = site_is_converted(site) && !site->was_moved
                                   ? pragma_at_end(planned, after_import, site->step)
                                   : NULL;
        if (site->unit || !site_is_include(site)) {
            after_import = site->step;
        }
        if (!pragma) {
            continue;
        }

        Hazard *hazard =
            hazard_new(written->arena, RULE_PRAGMA_STATE,
                       "Clang cannot parse an import directly after #pragma %s", pragma->text);
        hazard_remark(hazard, pragma->file, pragma->offset, "the pragma is here");
        hazard_set_remedy(hazard, "Put the include before the pragma, or a `;` between the two.");
        hazard->is_local = true;
        vec_push(written->arena, blames, (Blame){site, hazard});
    }
}
