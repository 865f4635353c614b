#include "rules/import_form/configurations.h"

static const File *file_of(const Translation *translation, int32_t inclusion)
{
    return translation->inclusions.items[inclusion].file;
}

int32_t branch_at(const File *file, uint32_t offset)
{
    int32_t index = (int32_t)outline_directive_after(&file->outline, offset);
    const Directive *next = file_directive(file, index);
    if (offset >= next->start || index == 0) {
        return next->branch;
    }

    const Directive *previous = next - 1;
    bool opens_branch = directive_is_conditional(previous) && previous->kind != DIRECTIVE_ENDIF;
    return opens_branch ? index - 1 : previous->branch;
}

// The place of the include that led to a spot.
static Spot lift(const Translation *translation, Spot spot)
{
    const Inclusion *inclusion = &translation->inclusions.items[spot.inclusion];
    return (Spot){inclusion->parent, inclusion->offset};
}

// Compares two spots, lifting the later inclusion to its parent until it meets the other.
static bool is_before(const Translation *translation, Spot left, Spot right)
{
    int32_t left_inclusion = left.inclusion;
    while (left.inclusion != right.inclusion) {
        if (left.inclusion > right.inclusion) {
            left = lift(translation, left);
        } else {
            right = lift(translation, right);
        }
    }

    // Forced includes stand at offset 0, before whatever the file itself has there.
    return left.offset < right.offset ||
           (left.offset == right.offset && left_inclusion != left.inclusion);
}

const MacroDirectiveList *configurations_written(Configurations *configurations, const Symbol *name)
{
    Arena *arena = configurations->arena;
    MacroDirectiveList *list = map_get(&configurations->written, POINTER_KEY(name));
    if (list) {
        return list;
    }

    list = arena_new(arena, MacroDirectiveList);
    map_put(&configurations->written, arena, POINTER_KEY(name), list);
    const Translation *translation = configurations->translation;
    size_t inclusions = name->macro_slot >= FIRST_SLOT ? translation->inclusions.count : 0;
    for (int32_t inclusion = 0; inclusion < (int32_t)inclusions; inclusion++) {
        vec_each (macro, &file_of(translation, inclusion)->macros) {
            if (macro->name == name) {
                vec_push(arena, list, (MacroDirective){macro, {inclusion, macro->offset}});
            }
        }
    }
    return list;
}

int32_t branch_of_use(const Translation *translation, BranchChoice conditional, Spot use)
{
    while (use.inclusion > conditional.inclusion) {
        use = lift(translation, use);
    }

    const File *file = file_of(translation, conditional.inclusion);
    int32_t branch =
        use.inclusion == conditional.inclusion ? branch_at(file, use.offset) : NO_DIRECTIVE;
    while (branch != NO_DIRECTIVE && file_directive(file, branch)->opening != conditional.opening) {
        branch = file_directive(file, branch)->branch;
    }
    return branch;
}

// Goes outwards through the conditionals and includes around a spot. If one is open to choice, the
// answer becomes undecided and gets the outermost such conditional.
static bool can_run(MacroAnswer *answer, const Translation *translation, Spot spot, Spot use,
                    const BranchChoiceList *choices)
{
    for (; spot.inclusion != NO_INCLUSION; spot = lift(translation, spot)) {
        const File *file = file_of(translation, spot.inclusion);
        for (int32_t branch = branch_at(file, spot.offset); branch != NO_DIRECTIVE;
             branch = file_directive(file, branch)->branch) {
            const Directive *directive = file_directive(file, branch);
            BranchChoice conditional = {spot.inclusion, directive->opening, NO_DIRECTIVE};
            bool is_guard = file->outline.guard && directive->branch == NO_DIRECTIVE;
            int32_t taken = is_guard ? branch : branch_of_use(translation, conditional, use);
            vec_each (choice, choices) {
                if (choice->inclusion == spot.inclusion && choice->opening == directive->opening) {
                    taken = choice->branch;
                }
            }

            if (taken == NO_DIRECTIVE) {
                answer->kind = STATE_UNDECIDED;
                answer->undecided = conditional;
            } else if (taken != branch) {
                return false;
            }
        }
    }
    return true;
}

MacroAnswer configurations_macro(Configurations *configurations, const Symbol *name, Spot use,
                                 const BranchChoiceList *choices)
{
    // The last directive that can run decides.
    const Translation *translation = configurations->translation;
    const MacroDirective *last = NULL;
    MacroAnswer answer = {0};
    const MacroDirectiveList *all = configurations_written(configurations, name);
    vec_each (written, all) {
        MacroAnswer own = {STATE_KNOWN, macro_is_defined(written->macro) ? written->macro : NULL};
        if (is_before(translation, written->spot, use) &&
            !(last && is_before(translation, written->spot, last->spot)) &&
            can_run(&own, translation, written->spot, use, choices)) {
            last = written;
            answer = own;
        }
    }

    // A file that is one `#ifndef X / #define X ...` looks guarded, and gives a default.
    const MacroList *command_line = &translation->setup->command_line;
    if (last ? last->macro->file->outline.guard == name
             : vec_any(macro, command_line, (*macro)->name == name)) {
        answer.kind = STATE_UNCONTROLLED;
    }
    return answer;
}

typedef struct {
    Configurations *configurations;
    Spot from;
    Spot to;
    bool changes_folder;
    Map checked;
} MovedCondition;

static bool is_between(const MovedCondition *move, Spot spot)
{
    return is_before(move->configurations->translation, move->from, spot) &&
           is_before(move->configurations->translation, spot, move->to);
}

static bool system_header_writes(const MovedCondition *move, const Symbol *name)
{
    const Translation *translation = move->configurations->translation;
    vec_each (site, &translation->sites) {
        bool counts = site_header(site) && !site->found->file->in_tree &&
                      is_between(move, (Spot){site->inclusion, site->action->offset});
        for (uint32_t step = site->step; counts && step < site->end_step; step++) {
            if (passage_find_write(translation->steps.items[step], name)) {
                return true;
            }
        }
    }
    return false;
}

static const Symbol *find_changed_name(MovedCondition *move, const Token *tokens, size_t count);

static const Symbol *check_name(MovedCondition *move, const Symbol *name)
{
    if (!map_add(&move->checked, move->configurations->arena, POINTER_KEY(name))) {
        return NULL;
    }
    if (symbol_is_one_of(name, "__LINE__ __COUNTER__ __INCLUDE_LEVEL__ __has_include_next") ||
        system_header_writes(move, name)) {
        return name;
    }

    const MacroDirectiveList *all = configurations_written(move->configurations, name);
    vec_each (written, all) {
        const Symbol *changed =
            is_between(move, written->spot)
                ? name
                : find_changed_name(move, written->macro->body, written->macro->body_count);
        if (changed) {
            return changed;
        }
    }
    return NULL;
}

static const Symbol *find_changed_name(MovedCondition *move, const Token *tokens, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        const Token *token = &tokens[index];
        bool searches_here = token_word(token) == WORD_HAS_INCLUDE && index + 2 < count &&
                             token_text(token + 2).data[0] != '<';
        if (searches_here && move->changes_folder) {
            return token->symbol;
        }

        const Symbol *changed =
            token->kind == TOKEN_IDENTIFIER ? check_name(move, token->symbol) : NULL;
        if (changed) {
            return changed;
        }
    }
    return NULL;
}

const Symbol *configurations_moved_condition(Configurations *configurations, BranchChoice last,
                                             Spot use)
{
    const File *file = file_of(configurations->translation, last.inclusion);
    Spot from = {last.inclusion, file_directive(file, last.opening)->start};
    MovedCondition move = {configurations, from, use,
                           file->folder !=
                               file_of(configurations->translation, use.inclusion)->folder};
    for (int32_t branch = last.opening;; branch = file_directive(file, branch)->next_branch) {
        const Directive *directive = file_directive(file, branch);
        const Symbol *changed = find_changed_name(&move, directive->tokens, directive->token_count);
        if (changed || branch == last.branch || directive->kind == DIRECTIVE_ENDIF) {
            return changed;
        }
    }
}
