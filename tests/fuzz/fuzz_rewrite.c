#include "rewrite/base/encoding.h"
#include "rewrite/lex/outline.h"
#include "rules/analysis.h"
#include "tests/fuzz/fuzz.h"

static bool is_well_formed(Arena *arena, Text bytes)
{
    Text text;
    Encoding encoding;
    Arena scratch = {0};
    SymbolTable *symbols = arena_new(arena, SymbolTable);
    symbol_table_init(symbols, arena);
    bytes.data = string_copy(arena, bytes);
    bool is_good = !encoding_decode(&text, &encoding, arena, bytes) &&
                   !outline_read(text, symbols, arena, &scratch).fault;
    arena_free(&scratch);
    return is_good;
}

static void rewrite(Text input, const Policy *policy)
{
    Sample sample;
    sample_open(&sample, input);
    Analysis *analysis =
        analysis_run((AnalysisInput){sample.engine, policy, &sample.commands, &sample.names});
    Outcome outcome = analysis_outcome(analysis);
    vec_each (change, &outcome.changes) {
        require(!text_equal(change->before, change->after), "a change changes something");
        require(is_well_formed(&sample.arena, change->after),
                "comments and conditionals still close");
    }
    analysis_free(analysis);
    sample_close(&sample);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const Policy POLICIES[] = {{.guard = NULL},
                                      {.rewrites_headers = true, .ignore_missing = true},
                                      {.guard = "UNITS"},
                                      {.reverses = true}};
    rewrite((Text){(const char *)data, size}, &POLICIES[size % COUNT_OF(POLICIES)]);
    return 0;
}
