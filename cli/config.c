#include "cli/config.h"

#include "rewrite/base/path.h"

#include <yaml.h>

typedef struct {
    Config *config;
    Arena *arena;
    const char *name;
    yaml_document_t document;
    const char *key; // whose value is being read, for messages
    Error *error;
} ConfigReader;

// A table of keys ends with a zeroed one.
typedef struct {
    const char *name;
    size_t offset; // of the field that `read` gets
    int (*read)(ConfigReader *reader, const yaml_node_t *node, void *field);
    bool is_list; // `read` is called for each item
} ConfigKey;

PRINTF_LIKE(3)
static int fail(ConfigReader *reader, const yaml_node_t *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cause = string_format_list(reader->arena, format, arguments);
    va_end(arguments);
    return error_set(reader->error, "%s:%zu:%zu: %s", reader->name, node->start_mark.line + 1,
                     node->start_mark.column + 1, cause);
}

// Returns "" for a list or a mapping.
static const char *scalar_of(ConfigReader *reader, const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE
               ? string_clone(reader->arena, (const char *)node->data.scalar.value)
               : "";
}

static bool is_null(ConfigReader *reader, const yaml_node_t *node)
{
    const char *word = scalar_of(reader, node);
    return node->type == YAML_SCALAR_NODE && node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (word[0] == '\0' || string_is_one_of(word, "~ null"));
}

static int read_string(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(const char **)field = word;
    return word[0] != '\0' ? 0 : fail(reader, node, "`%s` needs a word here", reader->key);
}

static int add_string(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    StringList *strings = field;
    vec_push(reader->arena, strings, NULL);
    return read_string(reader, node, (void *)&vec_last(strings));
}

static int add_pattern(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *word = NULL;
    if (read_string(reader, node, (void *)&word) != 0) {
        return -1;
    }
    return patterns_add(field, reader->arena, word, reader->error) == 0
               ? 0
               : fail(reader, node, "%s", reader->error->message);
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

static int read_standard(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *standard = standard_name(reader->arena, scalar_of(reader, node));
    *(const char **)field = standard;
    return standard ? 0 : fail(reader, node, "`std` takes a C++ standard, such as c++20");
}

bool is_macro_name(const char *word)
{
    return word[0] > '9' && string_is_alphanumeric(word, "_");
}

static int read_guard(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(const char **)field = word;
    return is_macro_name(word) ? 0 : fail(reader, node, "`guard` takes the name of a macro");
}

static int read_flag(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(bool *)field = string_is_one_of(word, "true True TRUE yes Yes YES on On ON");
    bool is_false = string_is_one_of(word, "false False FALSE no No NO off Off OFF");
    return *(bool *)field || is_false ? 0
                                      : fail(reader, node, "`%s` takes true or false", reader->key);
}

static int read_rule(ConfigReader *reader, const yaml_node_pair_t *pair, Policy *policy)
{
    const yaml_node_t *key = yaml_document_get_node(&reader->document, pair->key);
    const yaml_node_t *value = yaml_document_get_node(&reader->document, pair->value);
    const char *id = scalar_of(reader, key);
    RuleId rule;
    Severity severity;
    if (!rule_find(&rule, id)) {
        return fail(reader, key, "unknown rule `%s`", id);
    }
    if (!severity_find(&severity, scalar_of(reader, value)) ||
        (severity == SEVERITY_FIX && rule_of(rule)->severity != SEVERITY_FIX)) {
        return fail(reader, value, "`%s` takes off, note, warning or error", id);
    }

    // The setting also covers each rule that formerly had this id, unless that has its own.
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

static int read_rules(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    if (node->type != YAML_MAPPING_NODE) {
        return fail(reader, node, "`rules` takes lines such as `system-header: off`");
    }
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        if (read_rule(reader, pair, field) != 0) {
            return -1;
        }
    }
    return 0;
}

// A single item may stand for a list of one.
static int read_value(ConfigReader *reader, const yaml_node_t *node, const ConfigKey *key,
                      void *field)
{
    if (!key->is_list || node->type != YAML_SEQUENCE_NODE) {
        return is_null(reader, node) ? 0 : key->read(reader, node, field);
    }
    for (const yaml_node_item_t *item = node->data.sequence.items.start;
         item < node->data.sequence.items.top; item++) {
        if (key->read(reader, yaml_document_get_node(&reader->document, *item), field) != 0) {
            return -1;
        }
    }
    return 0;
}

static int read_pair(ConfigReader *reader, const yaml_node_pair_t *pair, const ConfigKey *keys,
                     void *record)
{
    const yaml_node_t *name = yaml_document_get_node(&reader->document, pair->key);
    const yaml_node_t *value = yaml_document_get_node(&reader->document, pair->value);
    reader->key = scalar_of(reader, name);
    Buffer known = {.arena = reader->arena};
    for (const ConfigKey *key = keys; key->name; key++) {
        if (string_equal(reader->key, key->name)) {
            return read_value(reader, value, key, (char *)record + key->offset);
        }
        buffer_format(&known, "%s%s", key > keys ? ", " : "", key->name);
    }
    return fail(reader, name, "unknown key `%s`; the keys are %s", reader->key,
                buffer_string(&known));
}

static int read_record(ConfigReader *reader, const yaml_node_t *node, const ConfigKey *keys,
                       void *record)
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
    text_each (part, text_of(name), '.') {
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

static int read_export(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    const char *word = scalar_of(reader, node);
    *(bool *)field = string_equal(word, "all");
    return string_is_one_of(word, "all listed")
               ? 0
               : fail(reader, node, "`export` takes all or listed");
}

static int add_module(ConfigReader *reader, const yaml_node_t *node, void *field)
{
    static const ConfigKey KEYS[] = {
        {"name", offsetof(ModuleSpec, name), read_string},
        {"headers", offsetof(ModuleSpec, headers), add_pattern, .is_list = true},
        {"hide", offsetof(ModuleSpec, hide), add_pattern, .is_list = true},
        {"export", offsetof(ModuleSpec, exports_all), read_export},
        {"output", offsetof(ModuleSpec, interface), read_string},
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
    if (module->interface[0] == '/' || string_starts_with(module->interface, "../")) {
        return fail(reader, node, "`output` takes a path inside the project, relative to its root");
    }
    return 0;
}

static const ConfigKey CONFIG_KEYS[] = {
    {"exclude", offsetof(Config, policy.exclude), add_pattern, .is_list = true},
    {"textual", offsetof(Config, policy.textual), add_pattern, .is_list = true},
    {"importable", offsetof(Config, policy.importable), add_pattern, .is_list = true},
    {"precompile", offsetof(Config, precompile), add_pattern, .is_list = true},
    {"include-dirs", offsetof(Config, include_folders), add_string, .is_list = true},
    {"defines", offsetof(Config, defines), add_string, .is_list = true},
    {"std", offsetof(Config, standard), read_standard},
    {"database", offsetof(Config, databases), add_string, .is_list = true},
    {"headers", offsetof(Config, policy.rewrites_headers), read_flag},
    {"third-party", offsetof(Config, policy.judges_third_party), read_flag},
    {"import-std", offsetof(Config, policy.imports_std), read_flag},
    {"import-modules", offsetof(Config, policy.imports_modules), read_flag},
    {"project", offsetof(Config, policy.is_project), read_flag},
    {"modules", offsetof(Config, policy.modules), add_module, .is_list = true},
    {"repair", offsetof(Config, policy.repairs), read_flag},
    {"per-source", offsetof(Config, policy.is_per_source), read_flag},
    {"guard", offsetof(Config, policy.guard), read_guard},
    {"rules", offsetof(Config, policy), read_rules},
    {0},
};

static int read_documents(ConfigReader *reader, yaml_parser_t *parser)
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

// Masks the bytes in comments that are not UTF-8, which YAML refuses. Elsewhere they are an error.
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
    if (clean_comments(&text, arena, name, error) != 0) {
        return -1;
    }
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        return error_set(error, "%s: out of memory", name);
    }

    yaml_parser_set_input_string(&parser, (const unsigned char *)text.data, text.length);
    ConfigReader reader = {.config = config, .arena = arena, .name = name, .error = error};
    int result = read_documents(&reader, &parser);
    yaml_parser_delete(&parser);
    return result;
}

HeaderPatterns config_header_patterns(Arena *arena, Text bytes)
{
    Config config = {0};
    Policy *policy = &config.policy;
    HeaderPatterns patterns = {0};
    if (config_parse(&config, arena, CONFIG_NAME, bytes, IGNORE_ERROR) == 0) {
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
