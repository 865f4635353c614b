// Reads the top level of LLVM's IR: variables, the heads of functions, and the lists by which LLVM
// knows what to keep and what to run before main.
#include "rewrite/program_diff/llvm.h"
#include "rewrite/program_diff/paths.h"

#include <string.h>

// The words between `define` or `=` and the type. Those of the second list only follow from others.
static const char LINKAGE_WORDS[] =
    "private internal available_externally linkonce linkonce_odr weak weak_odr common appending "
    "extern_weak hidden protected dllimport dllexport thread_local";
static const char IDLE_WORDS[] =
    "external dso_local dso_preemptable unnamed_addr local_unnamed_addr";

// Takes those words off the front of `rest`.
static StringList take_linkage(Arena *arena, Text *rest)
{
    StringList words = {0};
    for (IrToken token = ir_peek(*rest); token.kind == IR_WORD; token = ir_peek(*rest)) {
        if (words_contain(LINKAGE_WORDS, token.text)) {
            vec_push(arena, &words, string_copy(arena, token.text));
        } else if (!words_contain(IDLE_WORDS, token.text)) {
            break;
        }
        ir_take(rest);
    }
    return words;
}

static Binding binding_of(const StringList *linkage)
{
    Text first = text_of(linkage->count > 0 ? linkage->items[0] : "external");
    if (words_contain("private internal", first)) {
        return BINDING_LOCAL;
    }
    return words_contain("linkonce linkonce_odr available_externally", first) ? BINDING_INLINE
                                                                              : BINDING_REQUIRED;
}

// Takes the clauses that follow a function's parameters and attributes, or a variable's value, off
// the end of `text`, and adds the section and the alignment to `linkage`.
static void take_placement(StringList *linkage, Arena *arena, Text *text)
{
    Text rest = *text;
    const char *end = NULL;
    bool has_body = false;
    size_t depth = 0;
    for (IrToken token = ir_take(&rest); token.kind != IR_END; token = ir_take(&rest)) {
        if (token.kind == IR_PUNCTUATOR) {
            depth += strchr("([{", token.text.data[0]) != NULL;
            depth -= strchr(")]}", token.text.data[0]) != NULL;
        }
        has_body |= token.kind == IR_GLOBAL || ir_is(token, "global") || ir_is(token, "constant");
        if (token.kind != IR_WORD || depth > 0 || !has_body ||
            !words_contain("section align comdat personality", token.text)) {
            continue;
        }

        if (!end) {
            end = token.text.data;
        }
        if (words_contain("section align", token.text)) {
            Text operand = ir_take(&rest).text;
            strings_format(linkage, arena, "%.*s %.*s", TEXT_ARGS(token.text), TEXT_ARGS(operand));
        }
    }
    if (end) {
        text->length = (size_t)(end - text->data);
    }
}

static const char *join_words(Arena *arena, const StringList *words)
{
    Buffer joined = {.arena = arena};
    vec_each (word, words) {
        buffer_format(&joined, "%s%s", joined.length > 0 ? " " : "", *word);
    }
    return buffer_string(&joined);
}

// The quoted part of `constant [3 x i8] c"ab\00"`; empty for any other data.
static Text string_in(Text text)
{
    static const char *const SHAPE[] = {"constant", "[", NULL, "x", "i8", "]", "c"};
    for (size_t index = 0; index < COUNT_OF(SHAPE); index++) {
        IrToken token = ir_take(&text);
        if (SHAPE[index] && !ir_is(token, SHAPE[index])) {
            return text_of("");
        }
    }
    return ir_take(&text).text;
}

static void digest_data(IrModule *module, Global *global, Text text)
{
    Text string = string_in(text);
    if (string.length > 0) {
        global->digest = text_hash(without_folders(module->scratch, string, module->file_names));
        return;
    }

    Buffer data = {.arena = module->scratch};
    for (IrToken token = ir_take(&text); token.kind != IR_END; token = ir_take(&text)) {
        ir_add_token(&data, module, global, token, &text);
    }
    global->digest = text_hash(buffer_text(&data));
}

static void read_variable(IrModule *module, Text line)
{
    Global *global = program_global(&module->program, module->arena, ir_take(&line).text);
    ir_take(&line);
    bool is_declaration = ir_is(ir_peek(line), "external") || ir_is(ir_peek(line), "extern_weak");
    StringList linkage = take_linkage(module->scratch, &line);

    // What a declaration says of the type depends on whether that is complete.
    if (!is_declaration) {
        global->binding = binding_of(&linkage);
        if (global->binding == BINDING_LOCAL && !ir_is(ir_peek(line), "constant") &&
            !ir_is(ir_peek(line), "alias")) {
            global->binding = BINDING_STATE;
        }
        Text value = line;
        take_placement(&linkage, module->scratch, &value);
        digest_data(module, global, value);

        // `#pragma clang section` gives it attributes.
        Text placement = text_slice(line, value.length, line.length);
        global->digest = hash_combine(global->digest, ir_attributes_in(module, placement).digest);
    }
    global->linkage = join_words(module->arena, &linkage);
}

static Text name_in(Text signature)
{
    IrToken token = ir_take(&signature);
    while (token.kind != IR_END && token.kind != IR_GLOBAL) {
        token = ir_take(&signature);
    }
    return token.text;
}

// Takes a definition's body off the front of `rest`.
static void read_function(IrModule *module, Text line, Text *rest)
{
    Arena *scratch = module->scratch;
    bool is_definition = ir_is(ir_take(&line), "define");
    StringList linkage = take_linkage(scratch, &line);
    IrFunction *function =
        map_value(&module->functions, scratch, name_in(line), sizeof(IrFunction));
    function->global = program_global(&module->program, module->arena, name_in(line));
    function->global->is_function = true;
    function->is_nounwind = ir_attributes_in(module, line).has_nounwind;
    function->is_interposable =
        linkage.count > 0 && string_is_one_of(linkage.items[0], "weak linkonce");

    if (is_definition) {
        const char *end = memmem(rest->data, rest->length, "\n}\n", 3);
        function->text = (Text){rest->data, end ? (size_t)(end - rest->data) : rest->length};
        *rest = text_slice(*rest, function->text.length, rest->length);
        function->global->binding = binding_of(&linkage);
        function->signature = text_slice(line, 0, line.length - text_ends_with(line, "{"));
        take_placement(&linkage, scratch, &function->signature);
        vec_push(scratch, &module->definitions, function);
    }
    function->global->linkage = join_words(module->arena, &linkage);
}

// libstdc++'s <iostream> has a line that only asks for a recent version of the shared library.
static void read_module_assembly(IrModule *module, Text line)
{
    if (text_contains(line, ".globl _ZSt21ios_base_library_initv")) {
        return;
    }
    Global *assembly =
        program_global(&module->program, module->arena, text_of("asm at file scope"));
    assembly->binding = BINDING_REQUIRED;
    assembly->digest = hash_combine(assembly->digest, text_hash(line));
}

typedef struct {
    size_t priority;
    size_t position;
    Global *function;
} Constructor;

static int compare_constructors(const void *left_item, const void *right_item)
{
    const Constructor *left = left_item;
    const Constructor *right = right_item;
    return left->priority != right->priority ? ORDER_OF(left->priority, right->priority)
                                             : ORDER_OF(left->position, right->position);
}

// Such a function only calls initialisers, and is named after the file or the module.
static bool is_list_of_initialisers(const Global *function)
{
    return string_starts_with(function->name, "_GLOBAL__") ||
           is_module_initialiser(text_of(function->name));
}

static void add_initialiser(IrModule *module, Global *function, size_t priority)
{
    if (is_module_initialiser(text_of(function->name)) && function->binding == BINDING_DECLARED) {
        return;
    }
    if (!is_list_of_initialisers(function) || function->binding == BINDING_DECLARED) {
        function->linkage =
            string_format(module->arena, "%s priority %zu", function->linkage, priority);
        vec_push(module->arena, &module->program.initialisers, function);
        return;
    }

    vec_each (callee, &function->references) {
        if (*callee != function && (*callee)->is_function) {
            add_initialiser(module, *callee, priority);
        }
    }
    function->binding = BINDING_LOCAL;
}

// Each entry is `{ i32 PRIORITY, ptr @FUNCTION, ptr KEY }`.
static void read_constructors(IrModule *module, Text line)
{
    VEC(Constructor) constructors = {0};
    for (IrToken token = ir_take(&line); token.kind != IR_END; token = ir_take(&line)) {
        if (ir_is(token, "i32") && ir_peek(line).kind == IR_WORD) {
            Constructor constructor = {
                ir_number(ir_take(&line).text), constructors.count,
                program_global(&module->program, module->arena, name_in(line))};
            vec_push(module->scratch, &constructors, constructor);
        }
    }
    vec_sort(&constructors, compare_constructors);
    vec_each (constructor, &constructors) {
        add_initialiser(module, constructor->function, constructor->priority);
    }
}

// What the list names is in the object file even if nothing refers to it.
static void require_members(IrModule *module, Text line)
{
    ir_take(&line);
    for (IrToken token = ir_take(&line); token.kind != IR_END; token = ir_take(&line)) {
        if (token.kind == IR_GLOBAL) {
            program_global(&module->program, module->arena, token.text)->binding = BINDING_REQUIRED;
        }
    }
}

static void read_lists(IrModule *module, Text text)
{
    for (Text line; text_split(&line, &text, '\n');) {
        if (text_starts_with(line, "@llvm.global_ctors ")) {
            read_constructors(module, line);
        } else if (text_starts_with(line, "@llvm.global_dtors ") ||
                   text_starts_with(line, "@llvm.used ") ||
                   text_starts_with(line, "@llvm.compiler.used ")) {
            require_members(module, line);
        }
    }
}

static void read_types_and_attributes(IrModule *module, Text text)
{
    for (Text line; text_split(&line, &text, '\n');) {
        if (text_starts_with(line, "%")) {
            ir_define_type(module, line);
        } else if (text_starts_with(line, "attributes ")) {
            ir_define_attributes(module, line);
        }
    }
}

static void read_globals(IrModule *module, Text text)
{
    for (Text line; text_split(&line, &text, '\n');) {
        if (text_starts_with(line, "@") && !text_starts_with(line, "@llvm.")) {
            read_variable(module, line);
        } else if (text_starts_with(line, "define ") || text_starts_with(line, "declare ")) {
            read_function(module, line, &text);
        } else if (text_starts_with(line, "module asm ")) {
            read_module_assembly(module, line);
        }
    }
}

Program program_from_llvm(Arena *arena, Text text, const StringList *file_names)
{
    Arena scratch = {0};
    IrModule module = {arena, &scratch, file_names};
    read_types_and_attributes(&module, text);
    read_globals(&module, text);
    ir_digest_functions(&module);
    read_lists(&module, text);
    arena_free(&scratch);
    return module.program;
}
