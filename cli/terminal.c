#include "cli/terminal.h"

#include "rewrite/base/encoding.h"

#include <unistd.h>

bool terminal_is_capable(FILE *stream)
{
    const char *name = getenv("TERM");
    return isatty(fileno(stream)) && !(name && string_equal(name, "dumb"));
}

Terminal terminal_on(FILE *stream, const char *color)
{
    const char *refusal = getenv("NO_COLOR");
    bool by_default = terminal_is_capable(stream) && !(refusal && refusal[0] != '\0');
    return (Terminal){stream,
                      string_equal(color, "auto") ? by_default : string_equal(color, "always")};
}

// The length of the printable character that starts `text`, or 0.
static size_t printable_length(Text text)
{
    unsigned char first = (unsigned char)text.data[0];
    size_t length = first < 0x80 ? 1 : utf8_character_length(text);
    bool is_control = first < ' ' || first == 0x7F ||
                      (length == 2 && first == 0xC2 && (unsigned char)text.data[1] < 0xA0);
    return is_control ? 0 : length;
}

// Returns the number of columns. With no stream, nothing is printed.
static size_t print_escaped(FILE *stream, Text text)
{
    size_t columns = 0;
    while (text.length > 0) {
        size_t length = printable_length(text);
        Text shown = {text.data, length};
        char escape[8];
        if (length == 0) {
            snprintf(escape, sizeof(escape), text.data[0] == '\n' ? "\\n" : "\\x%02X",
                     (unsigned char)text.data[0]);
            shown = text_of(text.data[0] == '\t' ? "    " : escape);
        }
        if (stream) {
            fwrite_unlocked(shown.data, 1, shown.length, stream);
        }
        columns += length > 0 ? 1 : shown.length;
        text = text_slice(text, length > 0 ? length : 1, text.length);
    }
    return columns;
}

size_t terminal_width(Text text)
{
    return print_escaped(NULL, text);
}

void terminal_write(const Terminal *terminal, Style style, Text text)
{
    static const char *const CODES[] = {[STYLE_BOLD] = "1",
                                        [STYLE_GOOD] = "1;32",
                                        [STYLE_NOTE] = "1;36",
                                        [STYLE_WARNING] = "1;35",
                                        [STYLE_ERROR] = "1;31"};
    bool is_styled = terminal->has_color && style != STYLE_PLAIN && text.length > 0;
    if (is_styled) {
        fprintf(terminal->stream, "\033[%sm", CODES[style]);
    }
    print_escaped(terminal->stream, text);
    if (is_styled) {
        fputs("\033[0m", terminal->stream);
    }
}

void terminal_styled(const Terminal *terminal, Style style, const char *format, ...)
{
    SCOPED_ARENA arena = {0};
    va_list arguments;
    va_start(arguments, format);
    Text text = text_of(string_format_list(&arena, format, arguments));
    va_end(arguments);

    size_t leading = strspn(format, "\n");
    size_t trailing = leading < strlen(format) && text_ends_with(text_of(format), "\n");
    fwrite(format, 1, leading, terminal->stream);
    terminal_write(terminal, style, text_slice(text, leading, text.length - trailing));
    fputs(trailing ? "\n" : "", terminal->stream);
}
