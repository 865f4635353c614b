#include "tests/fuzz/fuzz.h"

// A passage is recorded at the first reading, and replayed at the second.
enum { READINGS = 2 };

static void preprocess(Sample *sample, Text input, size_t command, ReadingMode mode)
{
    Sample fresh;
    sample_open(&fresh, input);
    const char *expected = sample_transcript(&fresh, &fresh.arena, command, mode);
    for (int reading = 0; reading < READINGS; reading++) {
        require(string_equal(sample_transcript(sample, &fresh.arena, command, mode), expected),
                "replaying gives what reading gave");
    }
    sample_close(&fresh);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text input = {(const char *)data, size};
    Sample sample;
    sample_open(&sample, input);
    for (size_t command = 0; command < sample.commands.count; command++) {
        preprocess(&sample, input, command, size % 2 == 0 ? MODE_WRITTEN : MODE_TEXTUAL);
    }
    sample_close(&sample);
    return 0;
}
