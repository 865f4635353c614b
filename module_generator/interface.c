// The text of the interface unit. The headers stand in the global module fragment, so all that they
// declare keeps its linkage name, and using-declarations export it.
#include "module_generator/draft.h"

static const char ALLOW_DEPRECATED[] =
    "#pragma GCC diagnostic ignored \"-Wdeprecated-declarations\"\n";

typedef struct {
    Buffer text;
    size_t counted; // how much of the text `line` accounts for
    unsigned line;
    const char *condition; // of the #if that is open, or NULL
} InterfaceWriter;

static void set_condition(InterfaceWriter *writer, const char *condition)
{
    if (writer->condition && condition && string_equal(writer->condition, condition)) {
        return;
    }
    buffer_add_string(&writer->text, writer->condition ? "#endif\n" : "");
    if (condition) {
        buffer_format(&writer->text, "#if %s\n", condition);
    }
    writer->condition = condition;
}

// Opens the name's condition, and notes that its line comes next.
static void start_line(InterfaceWriter *writer, PublicName *name)
{
    set_condition(writer, name->condition);
    for (; writer->counted < writer->text.length; writer->counted++) {
        writer->line += writer->text.data[writer->counted] == '\n';
    }
    name->line = writer->line;
}

// Returns the braces that close the namespace. A nested definition cannot start with an inline one.
static const char *open_namespace(Buffer *text, const Namespace *space)
{
    const char *keyword = space->is_inline ? "inline " : "";
    if (!space->parent->parent) {
        buffer_format(text, "%snamespace %s", keyword, space->name);
        return "}\n";
    }
    const char *closing = open_namespace(text, space->parent);
    if (space->parent->is_inline) {
        buffer_format(text, " { %snamespace %s", keyword, space->name);
        return string_format(text->arena, "}%s", closing);
    }
    buffer_format(text, "::%s%s", keyword, space->name);
    return closing;
}

static void add_export(InterfaceWriter *writer, PublicName *name)
{
    const Entity *entity = name->entity;
    Buffer *text = &writer->text;
    start_line(writer, name);
    buffer_add_string(text, entity->space->parent ? "    " : "export ");
    if (entity->kind == ENTITY_NAMESPACE_ALIAS) {
        buffer_format(text, "extern \"C++\" { namespace %s = ::%s; }\n", entity->name,
                      entity->target);
    } else if (entity->kind == ENTITY_USING_DIRECTIVE) {
        buffer_format(text, "using namespace ::%s;\n", entity->target);
    } else {
        buffer_format(text, "using ::%s%s;\n", entity->space->path, entity->name);
    }
}

static void add_exports(InterfaceWriter *writer, const PublicNameList *names)
{
    const Namespace *space = NULL;
    const char *closing = "";
    vec_each (name, names) {
        if (name->fate != FATE_EXPORTED) {
            continue;
        }
        if (!space || !string_equal(space->path, name->entity->space->path)) {
            set_condition(writer, NULL);
            buffer_format(&writer->text, "%s\n", closing);
            space = name->entity->space;
            if (space->parent) {
                buffer_add_string(&writer->text, "export ");
                closing = open_namespace(&writer->text, space);
                buffer_add_string(&writer->text, " {\n");
            }
        }
        add_export(writer, name);
    }
    set_condition(writer, NULL);
    buffer_add_string(&writer->text, closing);
}

// The compiler drops a specialization whose template the unit does not name, and an importer would
// get the primary template. Each template is named in its own namespace, since names may repeat.
static void add_specialized(InterfaceWriter *writer, const GeneratedModule *generated)
{
    Buffer *text = &writer->text;
    const char *prefix = string_replace(text->arena, generated->spec->name, '.', "_");
    const char *heading = "\n// Keeps the headers' specializations of these templates.\n";
    vec_each (name, &generated->specialized) {
        if (name->fate == FATE_EXPORTED) {
            const char *space = name->entity->space->plain;
            buffer_add_string(text, heading);
            heading = "";
            start_line(writer, name);
            buffer_format(text, "namespace %s_keeps%s%.*s { using ::%s; }\n", prefix,
                          *space ? "::" : "", *space ? (int)strlen(space) - 2 : 0, space,
                          name->qualified);
        }
    }
    set_condition(writer, NULL);
}

const char *write_interface(Arena *arena, const GeneratedModule *generated, const char *includes)
{
    InterfaceWriter writer = {{.arena = arena}, .line = 1};
    buffer_format(&writer.text, "module;\n\n%s\nexport module %s;\n", includes,
                  generated->spec->name);
    buffer_add_string(&writer.text, generated->old_format ? "" : ALLOW_DEPRECATED);
    add_exports(&writer, &generated->names);
    add_specialized(&writer, generated);
    return buffer_string(&writer.text);
}
