// Reads the top level of LLVM's IR: variables, the heads of functions, and the lists by which LLVM
// knows what to keep and what to run before main.
#include "rewrite/program_diff/llvm.h"

// The words between `define` or `=` and the type. Those of the second list only follow from others.
static const char LINKAGE_WORDS[] =
    "private internal available_externally linkonce linkonce_odr weak weak_odr common appending "
    "extern_weak hidden protected dllimport dllexport thread_local";
static const char IDLE_WORDS[] =
    "external dso_local dso_preemptable unnamed_addr local_unnamed_addr";

// Takes such words off the front of `rest`, and gives the global the linkage that they spell.
static void take_linkage(IrModule *module, Global *global, Text *rest)
{
    for (IrToken token = ir_peek(*rest); token.kind == IR_WORD; token = ir_peek(*rest)) {
        if (words_contain(LINKAGE_WORDS, token.text)) {
            program_add_linkage(&module->program, global, token.text);
        } else if (!words_contain(IDLE_WORDS, token.text)) {
            break;
        }
        ir_take(rest);
    }
}

static bool has_linkage(const Global *global, const char *words)
{
    return words_contain(words, ir_peek(text_of(global->linkage)).text);
}

static Binding binding_of(const Global *global)
{
    if (has_linkage(global, "private internal")) {
        return BINDING_LOCAL;
    }
    bool is_inline = has_linkage(global, "linkonce linkonce_odr available_externally");
    return is_inline ? BINDING_INLINE : BINDING_REQUIRED;
}

// Takes the clauses that follow a function's parameters and attributes, or a variable's value, off
// the end of `text`, and adds the section and the alignment to the global's linkage.
static void take_placement(IrModule *module, Global *global, Text *text)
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
            program_add_linkage(&module->program, global, token.text);
            program_add_linkage(&module->program, global, ir_take(&rest).text);
        }
    }
    if (end) {
        text->length = (size_t)(end - text->data);
    }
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
        global->digest = hash_without_folders(module->scratch, string, module->file_names);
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
    Global *global = program_global(&module->program, ir_take(&line).text);
    ir_take(&line);
    bool is_declaration = ir_is(ir_peek(line), "external") || ir_is(ir_peek(line), "extern_weak");
    take_linkage(module, global, &line);

    // What a declaration says of the type depends on whether that is complete.
    if (!is_declaration) {
        global->binding = binding_of(global);
        if (global->binding == BINDING_LOCAL && !ir_is(ir_peek(line), "constant") &&
            !ir_is(ir_peek(line), "alias")) {
            global->binding = BINDING_STATE;
        }
        Text value = line;
        take_placement(module, global, &value);
        digest_data(module, global, value);

        // `#pragma clang section` gives a variable attributes.
        Text placement = text_slice(line, value.length, line.length);
        global->digest = hash_combine(global->digest, ir_attributes_in(module, placement).digest);
    }
}

static Global *first_global_in(IrModule *module, Text text)
{
    Text name;
    ir_find(&name, &text, IR_GLOBAL);
    return program_global(&module->program, name);
}

// Reads a function's first line, and takes a definition's body off the front of `rest`.
static void read_function(IrModule *module, Text line, Text *rest)
{
    bool is_definition = ir_is(ir_take(&line), "define");
    Global *global = first_global_in(module, line);
    global->is_function = true;
    take_linkage(module, global, &line);
    IrFunction *function =
        map_value(&module->functions, module->scratch, text_of(global->name), sizeof(IrFunction));
    function->global = global;
    function->is_nounwind = ir_attributes_in(module, line).has_nounwind;
    function->is_interposable = has_linkage(global, "weak linkonce");

    if (is_definition) {
        const char *end = memmem(rest->data, rest->length, "\n}\n", 3);
        function->text = (Text){rest->data, end ? (size_t)(end - rest->data) : rest->length};
        *rest = text_slice(*rest, function->text.length, rest->length);
        global->binding = binding_of(global);
        function->signature = text_slice(line, 0, line.length - text_ends_with(line, "{"));
        take_placement(module, global, &function->signature);
        vec_push(module->scratch, &module->definitions, function);
    }
}

// libstdc++'s <iostream> has a line that only asks for a recent version of the shared library.
static void read_module_assembly(IrModule *module, Text line)
{
    if (text_contains(line, ".globl _ZSt21ios_base_library_initv")) {
        return;
    }
    Global *assembly = program_global(&module->program, text_of("asm at file scope"));
    assembly->binding = BINDING_REQUIRED;
    assembly->digest = hash_combine(assembly->digest, text_hash(line));
}

typedef struct {
    size_t priority;
    size_t position;
    Global *function;
} GlobalConstructor;

static int compare_constructors(const void *left_item, const void *right_item)
{
    const GlobalConstructor *left = left_item;
    const GlobalConstructor *right = right_item;
    return left->priority != right->priority ? ORDER_OF(left->priority, right->priority)
                                             : ORDER_OF(left->position, right->position);
}

static void add_initialiser(IrModule *module, Global *function, size_t priority)
{
    bool is_for_module = is_module_initialiser(text_of(function->name));
    if (is_for_module && function->binding == BINDING_DECLARED) {
        return;
    }

    // A function that is named after the file or the module only calls other initialisers.
    bool is_list = is_for_module || string_starts_with(function->name, "_GLOBAL__");
    if (!is_list || function->binding == BINDING_DECLARED) {
        function->linkage =
            string_format(module->program.arena, "%s priority %zu", function->linkage, priority);
        vec_push(module->program.arena, &module->program.initialisers, function);
        return;
    }

    vec_each (callee, &function->references) {
        if (*callee != function && (*callee)->is_function) {
            add_initialiser(module, *callee, priority);
        }
    }
    function->binding = BINDING_LOCAL;
}

// Reads llvm.global_ctors. Each entry is `{ i32 PRIORITY, ptr @FUNCTION, ptr KEY }`.
static void read_constructors(IrModule *module, Text line)
{
    VEC(GlobalConstructor) constructors = {0};
    for (IrToken token = ir_take(&line); token.kind != IR_END; token = ir_take(&line)) {
        if (ir_is(token, "i32") && ir_peek(line).kind == IR_WORD) {
            GlobalConstructor constructor = {ir_number(ir_take(&line).text), constructors.count,
                                             first_global_in(module, line)};
            vec_push(module->scratch, &constructors, constructor);
        }
    }
    vec_sort(&constructors, compare_constructors);
    vec_each (constructor, &constructors) {
        add_initialiser(module, constructor->function, constructor->priority);
    }
}

static void read_lists(IrModule *module, Text text)
{
    text_each (line, text, '\n') {
        if (text_starts_with(line, "@llvm.global_ctors ")) {
            read_constructors(module, line);
        } else if (text_starts_with(line, "@llvm.global_dtors ") ||
                   text_starts_with(line, "@llvm.used ") ||
                   text_starts_with(line, "@llvm.compiler.used ")) {
            // What these lists name is in the object file even if nothing refers to it.
            ir_take(&line);
            for (Text name; ir_find(&name, &line, IR_GLOBAL);) {
                program_global(&module->program, name)->binding = BINDING_REQUIRED;
            }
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
    SCOPED_ARENA scratch = {0};
    IrModule module = {&scratch, file_names, {arena}};
    ir_read_types_and_attributes(&module, text);
    read_globals(&module, text);
    ir_digest_functions(&module);
    read_lists(&module, text);
    return module.program;
}
