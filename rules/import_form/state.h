// The state of one check_forms call, shared by the files of this folder.
#pragma once

#include "rules/import_form/configurations.h"
#include "rules/import_form/form.h"

// A token, a comment or a whole directive. A directive is a TOKEN_OTHER from its # to its end.
typedef struct {
    Token token;
    int32_t directive; // NO_DIRECTIVE for the others
} Item;

typedef struct {
    Worker *worker;
    Arena *arena;
    File *file;
    int32_t inclusion;
    const SymbolList *import_macros;
    Configurations configurations;
    VEC(Item) items;              // they end with a TOKEN_END
    const Item *last_module_line; // the start of the last import or module declaration, or NULL
    uint32_t edited_up_to;
    FormResult result;
} Form;

// The items from `first` up to `end`, which hold whole conditionals only.
typedef struct {
    const Item *first;
    const Item *end;
    const Item *start; // the first token of the import that they were gathered for
    bool expands_all;  // that import comes from macros in a way that their bodies do not show
} Region;

// items.c

void read_items(Form *form);

static inline bool item_is_code(const Item *item)
{
    return item->directive == NO_DIRECTIVE && item->token.kind != TOKEN_COMMENT;
}

// The nearest token on either side, past comments and directives. A TOKEN_END when there is none.
const Item *next_code(const Item *item);
const Item *previous_code(const Form *form, const Item *item);

// The item itself if it is a token, and else the next one.
static inline const Item *code_from(const Item *item)
{
    return item_is_code(item) ? item : next_code(item);
}

// As the file has it.
Text item_source(const Form *form, const Item *item);

// The white space before an item.
Text item_gap(const Form *form, const Item *item);

// Past the comments that follow the item before `end` on its line.
const Item *past_trailing_comments(const Form *form, const Item *end);

// one_line.c

// Past a macro's name and its arguments.
const Item *past_call(const Item *name);

// `keyword` is the `import` or `module`, where the text surely means one; else NULL. Returns the
// item to go on from, or NULL when no import starts here.
const Item *check_statement(Form *form, Region region, const Item *keyword);

void add_repair(Form *form, const Item *place, Hazard *hazard, const Edit *edits, size_t count);

// lookalike.c

void repair_lookalike(Form *form, const Item *word);

// expansion.c

typedef enum {
    EXPANDED,
    EXPANSION_UNDECIDED, // see `undecided`
    EXPANSION_VARIES,    // see `culprit`
} ExpansionStatus;

typedef struct {
    ExpansionStatus status;
    TokenList tokens;
    bool has_replaced;
    Choice undecided;
    const Symbol *culprit;
} Expansion;

typedef struct {
    ChoiceList choices;
    const Macro *forced; // taken for its name, whatever the conditions; to show a form in an error
} Assumptions;

// Writes out the macros that an import may not come from, and a header name that is fixed.
Expansion expand_import(Form *form, const Region *region, const TokenList *tokens,
                        const Assumptions *assumptions);

// rendering.c

typedef enum {
    RENDERED,
    RENDERING_NOT_AN_IMPORT,
    RENDERING_NAMELESS,   // the region ends right after `import`
    RENDERING_INCOMPLETE, // the region ends inside an import
    RENDERING_MALFORMED,
    RENDERING_VARIES,
} RenderingStatus;

typedef struct {
    RenderingStatus status;
    StringList lines; // each with its indentation
    bool has_replaced;
    bool is_unconditional; // every branch of a macro's condition gave the same lines
    const Symbol *culprit; // the macro that varies
    const Symbol *changed; // a macro that its condition reads, and that changes before the use
} Rendering;

// The region with one whole import on each line, under as many conditions as that takes.
Rendering render_region(Form *form, const Region *region, Assumptions *assumptions);
