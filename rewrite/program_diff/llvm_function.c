// The canonical form of a function's code.
//
// Clang marks a function nounwind once it has emitted a body that cannot throw. Later callers then
// use `call`, while earlier ones have an `invoke`, a landing pad and clean-ups, and an import
// changes which are earlier. So that inference is first carried to its fixed point. Then only the
// blocks that can still run are written, joined where one is the only way into the next, with
// values and blocks numbered as they come up. A stack slot is written where it is first used.
#include "rewrite/program_diff/llvm.h"

typedef enum {
    OPCODE_OTHER,
    OPCODE_ALLOCA,
    OPCODE_CALL,
    OPCODE_INVOKE,
    OPCODE_JUMP,
    OPCODE_RESUME,
} Opcode;

typedef struct IrBlock IrBlock;

typedef struct {
    IrBlock *block; // the block that it labels, or NULL
    Text slot;      // the alloca that defines it, if one does
    bool is_read;   // live code uses it, other than to set it as a flag
    size_t number;  // counted from 1; 0 until it is first written
} IrValue;

typedef struct {
    Opcode opcode;
    Text text;
    const IrValue *flag;      // the value to which it stores a constant of one bit, or NULL
    const IrFunction *callee; // NULL when it is not known
    bool says_nounwind;
} Instruction;

struct IrBlock {
    VEC(Instruction) instructions;
    VEC(size_t) targets; // the labels in its terminator; an invoke's landing pad is second
    size_t entries;      // the live edges that lead here
    IrBlock *joined_to;  // the block that this one continues, or NULL
    size_t number;       // counted from 1; 0 until its label is first written
};

typedef VEC(IrBlock *) IrBlockList;

struct IrBody {
    IrBlockList blocks;
    IrBlockList live;
    VEC(IrValue) values;
};

// NULL for a number that the function does not define as a slot or a block.
static IrValue *value_of(const IrBody *body, size_t number)
{
    return number < body->values.count ? &body->values.items[number] : NULL;
}

static IrBlock *block_of(const IrBody *body, size_t number)
{
    const IrValue *value = value_of(body, number);
    return value ? value->block : NULL;
}

static Opcode opcode_of(Text operation)
{
    static const struct OpcodeStart {
        const char *start;
        Opcode opcode;
    } STARTS[] = {
        {"alloca ", OPCODE_ALLOCA},      {"call ", OPCODE_CALL},        {"tail call ", OPCODE_CALL},
        {"musttail call ", OPCODE_CALL}, {"notail call ", OPCODE_CALL}, {"invoke ", OPCODE_INVOKE},
        {"br label ", OPCODE_JUMP},      {"resume ", OPCODE_RESUME},
    };
    const struct OpcodeStart *row =
        vec_find(each, ITEMS_OF(STARTS), text_starts_with(operation, each->start));
    return row ? row->opcode : OPCODE_OTHER;
}

static const IrFunction *find_callee(const IrModule *module, Text call)
{
    for (Text name; ir_find(&name, &call, IR_GLOBAL);) {
        if (text_starts_with(call, "(")) {
            return map_get(&module->functions, name);
        }
    }
    return NULL;
}

static void add_instruction(IrModule *module, IrBody *body, Text text)
{
    Text operation = text;
    IrValue *result = NULL;
    if (ir_peek(text).kind == IR_VALUE) {
        result = value_of(body, ir_number(ir_take(&operation).text));
        ir_take(&operation);
    }
    operation = text_trim(operation);

    Instruction instruction = {opcode_of(operation), text};
    if (instruction.opcode == OPCODE_CALL || instruction.opcode == OPCODE_INVOKE) {
        instruction.callee = find_callee(module, operation);
        instruction.says_nounwind = ir_attributes_in(module, operation).has_nounwind;
    }
    Text number;
    if ((text_starts_with(operation, "store i1 true, ") ||
         text_starts_with(operation, "store i1 false, ")) &&
        ir_find(&number, &operation, IR_VALUE)) {
        instruction.flag = value_of(body, ir_number(number));
    }

    // An alloca whose size is computed keeps its place in the code.
    if (instruction.opcode == OPCODE_ALLOCA && result && !text_contains(operation, ", i64 %") &&
        !text_contains(operation, ", i32 %")) {
        result->slot = operation;
        return;
    }
    vec_push(module->scratch, &vec_last(&body->blocks)->instructions, instruction);
}

static void start_block(Arena *arena, IrBody *body, size_t label)
{
    vec_push(arena, &body->blocks, arena_new(arena, IrBlock));
    value_of(body, label)->block = vec_last(&body->blocks);
}

// The entry block has no label in the text, and has the number after the last parameter's. Each
// further value takes a line.
static IrBody *new_body(Arena *arena, const IrFunction *function)
{
    size_t entry = 0;
    Text signature = function->signature;
    for (Text number; ir_find(&number, &signature, IR_VALUE);) {
        entry++;
    }
    size_t count = entry + 1;
    text_each (line, function->text, '\n') {
        count++;
    }

    IrBody *body = arena_new(arena, IrBody);
    vec_extend(arena, &body->values, count);
    start_block(arena, body, entry);
    return body;
}

// An instruction is indented by two spaces, its further lines by more, and a label by none.
static IrBody *read_body(IrModule *module, const IrFunction *function)
{
    Arena *arena = module->scratch;
    IrBody *body = new_body(arena, function);
    Text rest = function->text;
    for (Text line; text_split(&line, &rest, '\n');) {
        Text more;
        while ((text_starts_with(rest, "   ") || text_starts_with(rest, "  ]")) &&
               text_split(&more, &rest, '\n')) {
            line.length += more.length + 1;
        }
        if (text_starts_with(line, " ")) {
            add_instruction(module, body, line);
        } else if (line.length > 0 && value_of(body, ir_number(line))) {
            start_block(arena, body, ir_number(line));
        }
    }
    vec_each (block, &body->blocks) {
        Text last =
            (*block)->instructions.count > 0 ? vec_last(&(*block)->instructions).text : text_of("");
        for (IrToken token = ir_take(&last); token.kind != IR_END; token = ir_take(&last)) {
            if (ir_is(token, "label")) {
                vec_push(arena, &(*block)->targets, ir_number(ir_take(&last).text));
            }
        }
    }
    return body;
}

static bool cannot_throw(const Instruction *call)
{
    return call->says_nounwind || (call->callee && call->callee->is_nounwind);
}

// Whether the instruction only leads to the first target of its block.
static bool falls_through(const Instruction *instruction)
{
    return instruction->opcode == OPCODE_JUMP ||
           (instruction->opcode == OPCODE_INVOKE && cannot_throw(instruction));
}

// The one block that follows this one, or NULL.
static IrBlock *successor_of(const IrBody *body, const IrBlock *block)
{
    return block->targets.count > 0 && falls_through(&vec_last(&block->instructions))
               ? block_of(body, block->targets.items[0])
               : NULL;
}

static void find_live_blocks(Arena *arena, IrBody *body)
{
    vec_each (block, &body->blocks) {
        (*block)->entries = 0;
    }
    body->live.count = 0;
    vec_push(arena, &body->live, body->blocks.items[0]);
    for (size_t next = 0; next < body->live.count; next++) {
        const IrBlock *block = body->live.items[next];
        size_t count = successor_of(body, block) ? 1 : block->targets.count;
        for (size_t index = 0; index < count; index++) {
            IrBlock *target = block_of(body, block->targets.items[index]);
            if (target && target->entries++ == 0) {
                vec_push(arena, &body->live, target);
            }
        }
    }
}

static bool may_throw(const IrBody *body)
{
    return vec_any(block, &body->live,
                   vec_any(instruction, &(*block)->instructions,
                           instruction->opcode == OPCODE_RESUME ||
                               (instruction->opcode == OPCODE_CALL && !cannot_throw(instruction))));
}

// Marks the functions that cannot throw, and leaves each body with its live blocks.
static void infer_nounwind(IrModule *module)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        vec_each (each, &module->definitions) {
            IrFunction *function = *each;
            find_live_blocks(module->scratch, function->body);
            if (!function->is_nounwind && !function->is_interposable &&
                !may_throw(function->body)) {
                function->is_nounwind = has_changed = true;
            }
        }
    }
}

static void join_blocks(const IrBody *body)
{
    vec_each (block, &body->live) {
        IrBlock *successor = successor_of(body, *block);
        if (successor && successor->entries == 1) {
            successor->joined_to = (*block)->joined_to ? (*block)->joined_to : *block;
        }
    }
}

static void find_read_values(const IrBody *body)
{
    vec_each (block, &body->live) {
        vec_each (instruction, &(*block)->instructions) {
            Text rest = instruction->text;
            for (Text number; !instruction->flag && ir_find(&number, &rest, IR_VALUE);) {
                IrValue *value = value_of(body, ir_number(number));
                if (value) {
                    value->is_read = true;
                }
            }
        }
    }
}

typedef struct {
    IrModule *module;
    const IrFunction *function;
    Buffer *code;
    IrBlockList blocks; // those whose labels have been written
    size_t values;      // how many values have been numbered
} BodyWriter;

static void write_label(BodyWriter *writer, IrBlock *block)
{
    if (block->joined_to) {
        block = block->joined_to;
    }
    if (block->number == 0) {
        vec_push(writer->module->scratch, &writer->blocks, block);
        block->number = writer->blocks.count;
    }
    buffer_add_char(writer->code, ':');
    buffer_add(writer->code, KEY_OF(block->number));
}

static void write_text(BodyWriter *writer, Text text, const char *last_word);

static void write_value(BodyWriter *writer, IrValue *value)
{
    if (value->block) {
        write_label(writer, value->block);
        return;
    }
    if (value->number == 0) {
        value->number = ++writer->values;
        write_text(writer, value->slot, NULL);
    }
    buffer_add_char(writer->code, '%');
    buffer_add(writer->code, KEY_OF(value->number));
}

// Writes the tokens before `last_word`, or all if that is NULL. An invoke is written as a call.
static void write_text(BodyWriter *writer, Text text, const char *last_word)
{
    const IrFunction *function = writer->function;
    for (IrToken token = ir_take(&text);
         token.kind != IR_END && !(last_word && ir_is(token, last_word)); token = ir_take(&text)) {
        IrValue *value =
            token.kind == IR_VALUE ? value_of(function->body, ir_number(token.text)) : NULL;
        if (value) {
            write_value(writer, value);
        } else if (ir_is(token, "invoke")) {
            buffer_add_string(writer->code, "call ");
        } else {
            ir_add_token(writer->code, writer->module, function->global, token, &text);
        }
    }
}

// Writes a block and those that are joined to it.
static void write_blocks(BodyWriter *writer, const IrBlock *block)
{
    const IrBody *body = writer->function->body;
    for (;;) {
        IrBlock *successor = successor_of(body, block);
        vec_each (instruction, &block->instructions) {
            // A flag says whether a clean-up is due, and may have been for a landing pad alone.
            const IrValue *flag = instruction->flag;
            bool sets_unread_flag = flag && flag->slot.length > 0 && !flag->is_read;
            if (instruction->opcode != OPCODE_JUMP && !sets_unread_flag) {
                write_text(writer, instruction->text, falls_through(instruction) ? "to" : NULL);
                buffer_add_char(writer->code, '\n');
            }
        }
        if (!successor) {
            return;
        }
        if (!successor->joined_to) {
            write_label(writer, successor);
            return;
        }
        block = successor;
    }
}

static void digest_function(IrModule *module, const IrFunction *function, Buffer *code)
{
    const IrBody *body = function->body;
    join_blocks(body);
    find_read_values(body);

    BodyWriter writer = {module, function, code};
    code->length = 0;
    write_text(&writer, function->signature, NULL);
    write_label(&writer, body->blocks.items[0]);
    for (size_t next = 0; next < writer.blocks.count; next++) {
        write_blocks(&writer, writer.blocks.items[next]);
    }
    function->global->digest = text_hash(buffer_text(code));
}

void ir_digest_functions(IrModule *module)
{
    vec_each (function, &module->definitions) {
        (*function)->body = read_body(module, *function);
    }
    infer_nounwind(module);

    Buffer code = {.arena = module->scratch};
    vec_each (function, &module->definitions) {
        digest_function(module, *function, &code);
    }
}
