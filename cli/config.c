#include "cli/config.h"

#include "rewrite/base/encoding.h"
#include "rewrite/base/path.h"
#include "rewrite/project/file_kind.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    Config *config;
    Arena *arena;
    const char *name;
    yaml_document_t document;
    const char *key; // that is being read
    Error *error;
} Reader;

typedef int ReadValue(Reader *reader, const yaml_node_t *node, void *field);

// A list of them ends with a zeroed one.
typedef struct {
    const char *name;
    ReadValue *read;
    size_t field;
} Key;

PRINTF_LIKE(3) static int fail(Reader *reader, const yaml_node_t *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cause = string_format_list(reader->arena, format, arguments);
    va_end(arguments);
    return error_set(reader->error, "%s:%zu:%zu: %s", reader->name, node->start_mark.line + 1,
                     node->start_mark.column + 1, cause);
}

// NULL for a list or a mapping.
static const char *scalar_of(Reader *reader, const yaml_node_t *node)
{
    if (node->type != YAML_SCALAR_NODE) {
        return NULL;
    }
    return string_copy(reader->arena,
                       (Text){(const char *)node->data.scalar.value, node->data.scalar.length});
}

static bool is_null(Reader *reader, const yaml_node_t *node)
{
    const char *word = scalar_of(reader, node);
    return word && node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (word[0] == '\0' || string_is_one_of(word, "~ null"));
}

static int read_string(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(const char **)field = word;
    return word && word[0] != '\0' ? 0 : fail(reader, node, "`%s` needs a word here", reader->key);
}

// A single item may stand for a list of one.
static int read_each(Reader *reader, const yaml_node_t *node, void *field, ReadValue *read_item)
{
    if (node->type != YAML_SEQUENCE_NODE) {
        return read_item(reader, node, field);
    }
    for (const yaml_node_item_t *item = node->data.sequence.items.start;
         item < node->data.sequence.items.top; item++) {
        if (read_item(reader, yaml_document_get_node(&reader->document, *item), field) != 0) {
            return -1;
        }
    }
    return 0;
}

static int add_string(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = NULL;
    if (read_string(reader, node, (void *)&word) != 0) {
        return -1;
    }
    vec_push(reader->arena, (StringList *)field, word);
    return 0;
}

static int add_pattern(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = NULL;
    if (read_string(reader, node, (void *)&word) != 0) {
        return -1;
    }
    return patterns_add(field, reader->arena, word, reader->error) == 0
               ? 0
               : fail(reader, node, "%s", reader->error->message);
}

static int read_strings(Reader *reader, const yaml_node_t *node, void *field)
{
    return read_each(reader, node, field, add_string);
}

static int read_patterns(Reader *reader, const yaml_node_t *node, void *field)
{
    return read_each(reader, node, field, add_pattern);
}

const char *standard_name(Arena *arena, const char *given)
{
    const char *plus = strstr(given, "++");
    Text dialect = plus ? (Text){given, (size_t)(plus - given)} : text_of("c");
    const char *year = plus ? plus + 2 : given;
    bool is_known = words_contain("c gnu", dialect) &&
                    string_is_one_of(year, "98 03 11 0x 14 1y 17 1z 20 2a 23 2b 26 2c");
    return is_known ? string_format(arena, "%.*s++%s", TEXT_ARGS(dialect), year) : NULL;
}

static int read_standard(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(const char **)field = word ? standard_name(reader->arena, word) : NULL;
    return *(const char **)field ? 0
                                 : fail(reader, node, "`std` takes a C++ standard, such as c++20");
}

bool is_macro_name(const char *word)
{
    return word[0] > '9' && string_is_alphanumeric(word, "_");
}

static int read_guard(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(const char **)field = word;
    return word && is_macro_name(word) ? 0
                                       : fail(reader, node, "`guard` takes the name of a macro");
}

static int read_flag(Reader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(bool *)field = word && string_is_one_of(word, "true True TRUE yes Yes YES on On ON");
    bool is_false = word && string_is_one_of(word, "false False FALSE no No NO off Off OFF");
    return *(bool *)field || is_false ? 0
                                      : fail(reader, node, "`%s` takes true or false", reader->key);
}

static int read_rule(Reader *reader, Policy *policy, const yaml_node_t *key,
                     const yaml_node_t *value)
{
    const char *id = scalar_of(reader, key);
    const char *word = scalar_of(reader, value);
    RuleId rule;
    Severity severity;
    if (!id || !rule_find(&rule, id)) {
        return fail(reader, key, "unknown rule `%s`", id ? id : "");
    }
    if (!word || !severity_find(&severity, word) ||
        (severity == SEVERITY_FIX && rule_of(rule)->severity != SEVERITY_FIX)) {
        return fail(reader, value, "`%s` takes off, note, warning or error", id);
    }
    for (size_t index = 0; index < RULE_COUNT; index++) {
        const char *former = rule_of((RuleId)index)->former_id;
        if (index == rule ||
            (former && string_equal(former, id) && !policy->overrides[index].is_set)) {
            policy->overrides[index].is_set = true;
            policy->overrides[index].severity = severity;
        }
    }
    return 0;
}

static int read_rules(Reader *reader, const yaml_node_t *node, void *field)
{
    if (node->type != YAML_MAPPING_NODE) {
        return fail(reader, node, "`rules` takes lines such as `system-header: off`");
    }
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        if (read_rule(reader, field, yaml_document_get_node(&reader->document, pair->key),
                      yaml_document_get_node(&reader->document, pair->value)) != 0) {
            return -1;
        }
    }
    return 0;
}

static int read_pair(Reader *reader, const yaml_node_pair_t *pair, const Key *keys, void *record)
{
    const yaml_node_t *name = yaml_document_get_node(&reader->document, pair->key);
    const yaml_node_t *value = yaml_document_get_node(&reader->document, pair->value);
    reader->key = scalar_of(reader, name);
    Buffer known = {.arena = reader->arena};
    for (const Key *key = keys; key->name; key++) {
        if (reader->key && string_equal(reader->key, key->name)) {
            return is_null(reader, value) ? 0
                                          : key->read(reader, value, (char *)record + key->field);
        }
        buffer_format(&known, "%s%s", key > keys ? ", " : "", key->name);
    }
    return fail(reader, name, "unknown key `%s`; the keys are %s", reader->key ? reader->key : "",
                buffer_string(&known));
}

static int read_record(Reader *reader, const yaml_node_t *node, const Key *keys, void *record)
{
    if (node->type != YAML_MAPPING_NODE) {
        return fail(reader, node, "expected lines of the form `key: value`");
    }
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        if (read_pair(reader, pair, keys, record) != 0) {
            return -1;
        }
    }
    return 0;
}

bool is_module_name(Arena *arena, const char *name)
{
    bool is_valid = !text_ends_with(text_of(name), ".") && !string_starts_with(name, "std.");
    Text part;
    for (Text rest = text_of(name); text_split(&part, &rest, '.');) {
        is_valid &=
            is_macro_name(string_copy(arena, part)) && !words_contain("module import export", part);
    }
    return is_valid && *name != '\0' && !string_equal(name, "std");
}

void module_set_output(ModuleSpec *module, Arena *arena, const char *output)
{
    output = path_normalize(arena, output ? output : "modules");
    bool is_file = file_kind_of(output) == FILE_MODULE || file_kind_of(output) == FILE_CXX;
    const char *folder = is_file ? path_folder(arena, output) : output;
    module->interface =
        is_file ? output
                : path_normalize(arena, string_format(arena, "%s/%s.cppm", folder, module->name));
    module->macros =
        path_normalize(arena, string_format(arena, "%s/%s-macros.h", folder, module->name));
}

static int add_module(Reader *reader, const yaml_node_t *node, void *field)
{
    static const Key KEYS[] = {
        {"name", read_string, offsetof(ModuleSpec, name)},
        {"headers", read_patterns, offsetof(ModuleSpec, headers)},
        {"hide", read_patterns, offsetof(ModuleSpec, hide)},
        {"output", read_string, offsetof(ModuleSpec, interface)},
        {0},
    };
    ModuleSpecList *modules = field;
    vec_push(reader->arena, modules, (ModuleSpec){0});
    ModuleSpec *module = &vec_last(modules);
    if (read_record(reader, node, KEYS, module) != 0) {
        return -1;
    }
    if (!module->name || module->headers.count == 0) {
        return fail(reader, node, "a module needs `name` and `headers`");
    }
    if (!is_module_name(reader->arena, module->name)) {
        return fail(reader, node, "`%s` cannot be the name of a module", module->name);
    }
    if (policy_module(&reader->config->policy, text_of(module->name)) != module) {
        return fail(reader, node, "there is a module `%s` already", module->name);
    }
    module->recipe = module->name;
    module_set_output(module, reader->arena, module->interface);
    return module->interface[0] == '/' || string_starts_with(module->interface, "../")
               ? fail(reader, node,
                      "`output` takes a path inside the project, relative to its root")
               : 0;
}

static int read_modules(Reader *reader, const yaml_node_t *node, void *field)
{
    return read_each(reader, node, field, add_module);
}

static const Key CONFIG_KEYS[] = {
    {"exclude", read_patterns, offsetof(Config, policy.exclude)},
    {"textual", read_patterns, offsetof(Config, policy.textual)},
    {"importable", read_patterns, offsetof(Config, policy.importable)},
    {"precompile", read_patterns, offsetof(Config, precompile)},
    {"include-dirs", read_strings, offsetof(Config, include_folders)},
    {"defines", read_strings, offsetof(Config, defines)},
    {"std", read_standard, offsetof(Config, standard)},
    {"database", read_strings, offsetof(Config, databases)},
    {"headers", read_flag, offsetof(Config, policy.rewrites_headers)},
    {"third-party", read_flag, offsetof(Config, policy.judges_third_party)},
    {"import-std", read_flag, offsetof(Config, policy.imports_std)},
    {"import-modules", read_flag, offsetof(Config, policy.imports_modules)},
    {"modules", read_modules, offsetof(Config, policy.modules)},
    {"repair", read_flag, offsetof(Config, policy.repairs)},
    {"per-source", read_flag, offsetof(Config, policy.is_per_source)},
    {"guard", read_guard, offsetof(Config, policy.guard)},
    {"rules", read_rules, offsetof(Config, policy)},
    {0},
};

static int read_documents(Reader *reader, yaml_parser_t *parser)
{
    for (;;) {
        if (!yaml_parser_load(parser, &reader->document)) {
            return error_set(reader->error, "%s:%zu:%zu: %s", reader->name,
                             parser->problem_mark.line + 1, parser->problem_mark.column + 1,
                             parser->problem ? parser->problem : "not YAML");
        }
        const yaml_node_t *root = yaml_document_get_root_node(&reader->document);
        int result = root && !is_null(reader, root)
                         ? read_record(reader, root, CONFIG_KEYS, reader->config)
                         : 0;
        yaml_document_delete(&reader->document);
        if (!root || result != 0) {
            return result;
        }
    }
}

// Masks the bytes in comments that are not UTF-8, which YAML refuses. Any others are an error.
static int clean_comments(Text *text, Arena *arena, const char *name, Error *error)
{
    char *clean = string_copy(arena, *text);
    unsigned line = 1;
    bool in_comment = false;
    for (size_t at = 0; at < text->length; at++) {
        bool opens = clean[at] == '#' && (at == 0 || strchr(" \t\r\n", clean[at - 1]));
        in_comment = (in_comment || opens) && clean[at] != '\n' && clean[at] != '\r';
        line += clean[at] == '\n';
        size_t length = utf8_character_length(text_slice(*text, at, text->length));
        if (length == 0 && !in_comment) {
            return error_set(error, "%s:%u: this line is not UTF-8; save the file as UTF-8", name,
                             line);
        }
        clean[at] = (char)(length == 0 ? '?' : clean[at]);
        at += length > 0 ? length - 1 : 0;
    }
    text->data = clean;
    return 0;
}

int config_parse(Config *config, Arena *arena, const char *name, Text bytes, Error *error)
{
    Text text;
    Encoding encoding;
    const char *fault = encoding_decode(&text, &encoding, arena, bytes);
    if (fault) {
        return error_set(error, "%s: %s", name, fault);
    }
    yaml_parser_t parser;
    if (clean_comments(&text, arena, name, error) != 0) {
        return -1;
    }
    if (!yaml_parser_initialize(&parser)) {
        return error_set(error, "%s: out of memory", name);
    }

    yaml_parser_set_input_string(&parser, (const unsigned char *)text.data, text.length);
    Reader reader = {.config = config, .arena = arena, .name = name, .error = error};
    int result = read_documents(&reader, &parser);
    yaml_parser_delete(&parser);
    return result;
}

HeaderPatterns config_header_patterns(Arena *arena, Text bytes)
{
    Config config = {0};
    Policy *policy = &config.policy;
    Error ignored;
    HeaderPatterns patterns = {0};
    if (config_parse(&config, arena, CONFIG_NAME, bytes, &ignored) == 0) {
        patterns = (HeaderPatterns){policy->importable, policy->textual, config.precompile};
        policy->importable = policy->textual = config.precompile = (PatternList){0};
    }
    config_free(&config);
    return patterns;
}

void config_free(Config *config)
{
    patterns_free(&config->policy.exclude);
    patterns_free(&config->policy.textual);
    patterns_free(&config->policy.importable);
    patterns_free(&config->policy.only);
    patterns_free(&config->precompile);
    vec_each (module, &config->policy.modules) {
        patterns_free(&module->headers);
        patterns_free(&module->hide);
    }
}
