// Filters the YAML file of clang-tidy's --export-fixes.
#include "cli/tool/tool.h"
#include "rewrite/base/file.h"
#include "rewrite/base/map.h"
#include "rewrite/lex/disguise.h"

#include <yaml.h>

typedef struct {
    Arena *arena;
    yaml_document_t document;
    Map imports; // maps a path to its HeaderLineList
    bool has_changed;
} ExportedFixes;

// The value of a key; NULL if `node` is no mapping with that key.
static yaml_node_t *member(ExportedFixes *fixes, const yaml_node_t *node, const char *key)
{
    if (!node || node->type != YAML_MAPPING_NODE) {
        return NULL;
    }
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        const yaml_node_t *name = yaml_document_get_node(&fixes->document, pair->key);
        if (name->type == YAML_SCALAR_NODE && string_equal((char *)name->data.scalar.value, key)) {
            return yaml_document_get_node(&fixes->document, pair->value);
        }
    }
    return NULL;
}

static const char *word_in(ExportedFixes *fixes, const yaml_node_t *node, const char *key)
{
    const yaml_node_t *value = member(fixes, node, key);
    return value && value->type == YAML_SCALAR_NODE ? (char *)value->data.scalar.value : "";
}

// The item of a sequence, or NULL past its end.
static yaml_node_t *item(ExportedFixes *fixes, const yaml_node_t *node, size_t index)
{
    bool is_there = node && node->type == YAML_SEQUENCE_NODE &&
                    node->data.sequence.items.start + index < node->data.sequence.items.top;
    return is_there
               ? yaml_document_get_node(&fixes->document, node->data.sequence.items.start[index])
               : NULL;
}

static bool touches_import(ExportedFixes *fixes, const yaml_node_t *replacement,
                           const char *directory)
{
    Arena *arena = fixes->arena;
    const char *path = path_join(arena, directory, word_in(fixes, replacement, "FilePath"));
    HeaderLineList *imports = map_get(&fixes->imports, text_of(path));
    if (!imports) {
        imports = map_value(&fixes->imports, arena, text_of(path), sizeof(HeaderLineList));
        *imports = find_header_imports(arena, read_or_empty(arena, path));
    }

    size_t start = strtoul(word_in(fixes, replacement, "Offset"), NULL, 10);
    size_t end = start + strtoul(word_in(fixes, replacement, "Length"), NULL, 10);
    return imports_overlap(imports, start, end);
}

// The replacements of one message only make sense together.
static void filter_message(ExportedFixes *fixes, const yaml_node_t *message, const char *directory)
{
    yaml_node_t *replacements = member(fixes, message, "Replacements");
    for (size_t index = 0; item(fixes, replacements, index); index++) {
        if (touches_import(fixes, item(fixes, replacements, index), directory)) {
            replacements->data.sequence.items.top = replacements->data.sequence.items.start;
            fixes->has_changed = true;
        }
    }
}

static void filter(ExportedFixes *fixes)
{
    const yaml_node_t *all =
        member(fixes, yaml_document_get_root_node(&fixes->document), "Diagnostics");
    for (size_t index = 0; item(fixes, all, index); index++) {
        const yaml_node_t *diagnostic = item(fixes, all, index);
        const char *directory = word_in(fixes, diagnostic, "BuildDirectory");
        filter_message(fixes, member(fixes, diagnostic, "DiagnosticMessage"), directory);
        const yaml_node_t *notes = member(fixes, diagnostic, "Notes");
        for (size_t note = 0; item(fixes, notes, note); note++) {
            filter_message(fixes, item(fixes, notes, note), directory);
        }
    }
}

static int add_output(void *buffer, unsigned char *bytes, size_t size)
{
    buffer_add(buffer, (Text){(const char *)bytes, size});
    return 1;
}

// The emitter frees the document.
static int write_document(ExportedFixes *fixes, const char *path, Error *error)
{
    Buffer text = {.arena = fixes->arena};
    yaml_emitter_t emitter;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output(&emitter, add_output, &text);
    yaml_emitter_set_width(&emitter, -1);
    yaml_emitter_set_unicode(&emitter, 1);
    bool is_made = yaml_emitter_dump(&emitter, &fixes->document) && yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
    return is_made ? file_write(path, buffer_text(&text), error)
                   : error_set(error, "%s: cannot be written as YAML", path);
}

int drop_fixes_of_imports(Arena *arena, const char *path, Error *error)
{
    Text text;
    if (!file_is_regular(path)) {
        return 0;
    }
    if (file_read(&text, arena, path, ANY_FILE_SIZE, error) != 0) {
        return -1;
    }

    ExportedFixes fixes = {arena};
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text.data, text.length);
    bool is_loaded = yaml_parser_load(&parser, &fixes.document);
    const char *problem = parser.problem;
    yaml_parser_delete(&parser);
    if (!is_loaded) {
        return error_set(error, "%s: %s", path, problem);
    }

    filter(&fixes);
    if (fixes.has_changed) {
        return write_document(&fixes, path, error);
    }
    yaml_document_delete(&fixes.document);
    return 0;
}
