#include "rules/analysis.h"
#include "tests/fuzz/fuzz.h"

static void rewrite(Text input, const Policy *policy)
{
    Sample sample;
    sample_open(&sample, input);
    Analysis *analysis =
        analysis_survey((AnalysisInput){sample.engine, policy, &sample.commands, &sample.names});
    analysis_settle(analysis);
    Outcome outcome = analysis_outcome(analysis);
    require_sound_changes(&sample.arena, &outcome.changes);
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
