// import-one-line and import-from-macro: finds the extent of one import, and repairs or reports it.
#include "rules/import_form/state.h"

// A region that ends inside an import is widened this often: once for each branch with a semicolon.
enum { MOST_WIDENINGS = 8 };

void add_repair(Form *form, const FormItem *place, Hazard *hazard, EditList edits)
{
    form->edited_up_to = edits.count > 0 ? vec_last(&edits).end : form->edited_up_to;
    vec_push(form->arena, &form->result.repairs, (FormRepair){place->token.offset, hazard, edits});
}

// Takes in the rest of each conditional that the region cuts.
static void balance(ImportRegion *region)
{
    for (const FormItem *item = region->first; item < region->end; item++) {
        if (item->directive && directive_is_conditional(item->directive)) {
            const FormItem *opening = directive_item(region->form, item->directive->opening);
            const FormItem *endif = directive_item(region->form, item->directive->endif);
            region->first = MIN(region->first, opening);
            region->end = MAX(region->end, endif + 1);
        }
    }
}

// Widens the region to the next semicolon. False when a brace or the file's end comes first.
static bool widen(ImportRegion *region)
{
    const FormItem *item = region->end;
    for (size_t count = 0; !item_is_code(item) || !token_ends_declaration(&item->token); item++) {
        if (count++ == LONGEST_MODULE_LINE) {
            return false;
        }
    }
    region->end =
        item->token.kind == TOKEN_END ? item : past_trailing_comments(region->form, item + 1);
    balance(region);
    return token_is(&item->token, ';');
}

static bool is_cut_short(const Rendering *rendering)
{
    return rendering->status == RENDERING_INCOMPLETE || rendering->status == RENDERING_NAMELESS;
}

static Rendering render_from(ImportRegion *region)
{
    // A macro may bring its own semicolon.
    const FormItem *after_call = past_call(region->start);
    Rendering rendering = {.status = RENDERING_INCOMPLETE};
    if (token_word(&region->start->token) == WORD_NONE && !token_is(&after_call->token, ';')) {
        region->end = past_trailing_comments(region->form, after_call);
        balance(region);
        rendering = render_region(region);
        rendering.status = rendering.status == RENDERED ? RENDERED : RENDERING_INCOMPLETE;
    }

    for (size_t count = 0; is_cut_short(&rendering) && count < MOST_WIDENINGS && widen(region);
         count++) {
        rendering = render_region(region);
    }
    return rendering;
}

// The lines in place of the region, with line breaks around them where they share a line.
static Edit replace_region(const ImportRegion *region, const StringList *lines)
{
    const Form *form = region->form;
    Text text = form->file->text;
    const FormItem *first = region->first;
    Text ending = line_ending(text, first->token.offset);
    Text indentation = line_indentation(text, region->start->token.offset);
    Edit edit = {first->token.offset, region->end[-1].token.end};
    Buffer result = {.arena = form->arena};

    // The repair before may have ended the line already.
    uint32_t line = line_start(text, edit.start);
    bool is_first = line + indentation.length == edit.start || first->directive;
    bool opens_with_directive = text_trim(text_of(lines->items[0])).data[0] == '#';
    size_t skipped = 0;
    if (first->token.starts_line && is_first) {
        edit.start = line;
    } else if (form->edited_up_to != edit.start &&
               (!first->token.starts_line || opens_with_directive)) {
        edit.start = first[-1].token.end;
        buffer_add(&result, ending);
    } else {
        skipped = opens_with_directive ? 0 : indentation.length;
    }

    vec_each (each, lines) {
        buffer_add(&result, each == lines->items ? text_of("") : ending);
        buffer_add_string(&result, *each + (each == lines->items ? skipped : 0));
    }
    const FormItem *next = code_from(region->end);
    if (!next->token.starts_line) {
        edit.end = region->end->token.offset;
        buffer_add(&result, ending);
        buffer_add(&result, indentation);
    }
    edit.text = buffer_string(&result);
    return edit;
}

static void repair_region(const ImportRegion *region, const Rendering *rendering)
{
    Form *form = region->form;
    const FormItem *last = region->end - 1;
    while (last->token.kind == TOKEN_COMMENT) {
        last--;
    }
    uint32_t start = region->first->token.offset;
    const FormItem *next = code_from(region->end);
    bool shares_line = !region->first->token.starts_line || !next->token.starts_line;
    bool spans = has_line_break(text_slice(form->file->text, start, last->token.end));
    if (!rendering->has_replaced && !spans && !shares_line) {
        return;
    }

    StringList lines = rendering->lines;
    const char *message = rendering->has_replaced
                              ? "write out what a macro gives this import"
                              : "put this import or module declaration on one line";
    if (!rendering->has_replaced && !spans) {
        Text as_written = text_slice(form->file->decoded, start, region->end[-1].token.end);
        Text indentation = line_indentation(form->file->text, start);
        lines.items[0] =
            string_format(form->arena, "%.*s%.*s", TEXT_ARGS(indentation), TEXT_ARGS(as_written));
        message = "give this import or module declaration a line of its own";
    }
    EditList edits = {0};
    vec_push(form->arena, &edits, replace_region(region, &lines));
    RuleId rule = rendering->has_replaced ? RULE_IMPORT_FROM_MACRO : RULE_IMPORT_ONE_LINE;
    add_repair(form, region->start, hazard_new(form->arena, rule, "%s", message), edits);
}

// Adds the imports that one definition of a macro would give, each unless `forms` has it.
static void add_forms(Buffer *forms, ImportRegion region, const Macro *macro)
{
    region.forced = macro;
    Rendering rendering = macro_is_defined(macro) ? render_region(&region) : (Rendering){0};
    for (size_t index = 0; rendering.status == RENDERED && index < rendering.lines.count; index++) {
        Text line = text_trim(text_of(rendering.lines.items[index]));
        const char *quoted = string_format(forms->arena, "`%.*s`", TEXT_ARGS(line));
        if (line.data[0] != '#' && !text_contains(buffer_text(forms), quoted)) {
            buffer_format(forms, "%s%s", forms->length > 0 ? " or " : "", quoted);
        }
    }
}

// Returns false when no definition makes an import of it after all.
static bool report_varying(const ImportRegion *region, const Rendering *rendering)
{
    Form *form = region->form;
    const MacroDirectiveList *all =
        configurations_written(&form->configurations, rendering->culprit);
    Buffer forms = {.arena = form->arena};
    vec_each (written, all) {
        add_forms(&forms, *region, written->macro);
    }
    vec_each (macro, &form->configurations.translation->setup->command_line) {
        if ((*macro)->name == rendering->culprit) {
            add_forms(&forms, *region, *macro);
        }
    }
    if (forms.length == 0) {
        return false;
    }

    const char *why =
        rendering->changed && rendering->changed != rendering->culprit
            ? string_format(form->arena, "its condition reads %s, which has changed by here",
                            rendering->changed->name)
            : "it can be set from outside this code";
    Hazard *hazard = hazard_new(
        form->arena, RULE_IMPORT_FROM_MACRO,
        "this import comes from %s, which varies, and %s; write %s, each in a branch of an #if",
        rendering->culprit->name, why, buffer_string(&forms));
    vec_each (written, all) {
        hazard_remark_macro(hazard, written->macro);
    }
    add_repair(form, region->start, hazard, (EditList){0});
    return true;
}

static void report_malformed(Form *form, const FormItem *start, const FormItem *keyword)
{
    const FormItem *name = next_code(keyword);
    bool is_unclosed = name->token.kind == TOKEN_OTHER;
    for (const FormItem *item = name;
         token_is(&name->token, '<') && !token_is(&item->token, '>') && !is_unclosed;
         item = next_code(item)) {
        is_unclosed = token_ends_declaration(&item->token);
    }
    Hazard *hazard = hazard_new(
        form->arena, RULE_IMPORT_ONE_LINE, "this %s cannot be understood: %s",
        token_word(&keyword->token) == WORD_IMPORT ? "import" : "module declaration",
        is_unclosed ? "the header's name is never closed" : "no semicolon follows its name");
    hazard_set_remedy(hazard,
                      "Write it as `import \"name\";`, `import <name>;` or `import name;`.");
    add_repair(form, start, hazard, (EditList){0});
}

const FormItem *check_statement(ImportRegion region, const FormItem *keyword)
{
    region.first = region.end = region.start;
    Rendering rendering = render_from(&region);
    if (rendering.status == RENDERED) {
        region.form->last_module_line = region.start;
        repair_region(&region, &rendering);
        return region.end;
    }
    if (rendering.status == RENDERING_VARIES) {
        return report_varying(&region, &rendering) ? region.end : NULL;
    }
    if (keyword && rendering.status != RENDERING_NOT_AN_IMPORT) {
        report_malformed(region.form, region.start, keyword);
        return keyword + 1;
    }
    return NULL;
}
