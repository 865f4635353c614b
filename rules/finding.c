#include "rules/finding.h"

Place place_in(const File *file, uint32_t offset)
{
    const LineTable *lines = file->lines;
    unsigned line = lines_number(lines, offset);
    uint32_t start = lines->items[line - 1];
    uint32_t end = line < lines->count ? lines->items[line] : (uint32_t)file->text.length;
    while (end > start && newline_length(file->text.data + end - 1) > 0) {
        end--;
    }
    return (Place){file->name, line, offset - start + 1, offset,
                   text_slice(file->decoded, start, end)};
}

Place place_of(Worker *worker, File *file, uint32_t offset)
{
    file_lines(worker, file);
    return place_in(file, offset);
}
