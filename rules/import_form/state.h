// The state of one check_forms call, shared by the files of this folder.
#pragma once

#include "rules/import_form/configurations.h"
#include "rules/import_form/form.h"

// A token, a comment or a whole directive. A directive is a TOKEN_OTHER from its # to its end.
typedef struct {
    Token token;
    const Directive *directive; // NULL for the others
} FormItem;

typedef struct {
    Worker *worker;
    Arena *arena;
    File *file;
    int32_t inclusion;
    const SymbolList *import_macros;
    Configurations configurations;
    VEC(FormItem) items;              // they end with a TOKEN_END
    VEC(uint32_t) directive_items;    // the index of each directive's item
    const FormItem *last_module_line; // the start of the last import or module declaration, or NULL
    uint32_t edited_up_to;
    FormResult result;
} Form;

// The items from `first` up to `end`, which have an import and only whole conditionals.
typedef struct {
    Form *form;
    const FormItem *start; // the first token of that import
    bool expands_all;      // the import comes from macros in a way that their bodies do not show
    const FormItem *first;
    const FormItem *end;
    BranchChoiceList choices; // the branches that are being assumed
    const Macro *forced;      // a definition that is being assumed, to show its result in an error
} ImportRegion;

// token_list.c

void read_items(Form *form);

static inline bool item_is_code(const FormItem *item)
{
    return !item->directive && item->token.kind != TOKEN_COMMENT;
}

static inline const FormItem *directive_item(const Form *form, int32_t directive)
{
    return &form->items.items[form->directive_items.items[directive]];
}

// The nearest token on either side, past comments and directives. A TOKEN_END when there is none.
const FormItem *next_code(const FormItem *item);
const FormItem *previous_code(const Form *form, const FormItem *item);

// The item itself if it is a token, and else the next token.
const FormItem *code_from(const FormItem *item);

// The item's text, as the file has it.
Text item_source(const Form *form, const FormItem *item);

// The white space before an item.
Text item_gap(const Form *form, const FormItem *item);

// Skips the comments from `end` on that share their line with the item before `end`.
const FormItem *past_trailing_comments(const Form *form, const FormItem *end);

// Skips a macro's name and its arguments.
const FormItem *past_call(const FormItem *name);

// one_line.c

// Give the region its first three fields. `keyword` is the `import` or `module`, where the text
// surely means one; else NULL. Returns the item to go on from, or NULL when no import starts here.
const FormItem *check_statement(ImportRegion region, const FormItem *keyword);

void add_repair(Form *form, const FormItem *place, Hazard *hazard, EditList edits);

// lookalike.c

void repair_lookalike(Form *form, const FormItem *word);

// expansion.c and branch_copies.c

// The failures go from the mildest to the gravest.
typedef enum {
    RENDERED,
    RENDERING_NOT_AN_IMPORT,
    RENDERING_NAMELESS,   // the region ends right after `import`
    RENDERING_INCOMPLETE, // the region ends inside an import
    RENDERING_MALFORMED,
    RENDERING_VARIES,
    RENDERING_UNDECIDED, // a branch must be chosen first; render_region never returns this
} RenderingStatus;

typedef struct {
    RenderingStatus status;
    StringList lines; // each with its indentation
    bool has_replaced;
    bool is_unconditional;  // every branch of a macro's condition gave the same lines
    BranchChoice undecided; // the conditional that needs a choice
    const Symbol *culprit;  // the macro that varies
    const Symbol *changed;  // a macro that its condition reads, and that changes before the use
} Rendering;

// Writes out the macros that an import may not come from, and a header name that is fixed. Sets the
// rendering's status if the result depends on more than the region's assumptions.
TokenList expand_import(Rendering *rendering, const ImportRegion *region, const TokenList *tokens);

// The region with one whole import on each line, under as many conditions as that takes.
Rendering render_region(ImportRegion *region);
