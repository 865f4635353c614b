#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "tests/fuzz/fuzz.h"

int main(int count, char **paths)
{
    require(count > 1, "there is a corpus");
    for (int index = 1; index < count; index++) {
        Arena arena = {0};
        Text bytes;
        Error error;
        require(file_read(&bytes, &arena, paths[index], LIMIT_FILE_SIZE, &error) == 0,
                paths[index]);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes.data, bytes.length);
        arena_free(&arena);
    }
    return 0;
}
