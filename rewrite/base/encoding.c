// The wide encodings are converted here and not by iconv, which refuses a lone surrogate: such a
// file must still come back byte for byte.
#include "rewrite/base/encoding.h"

#include "rewrite/base/file.h"

enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATES_END = 0xE000,
    FIRST_PAIRED = 0x10000,
    LAST_CHARACTER = 0x10FFFF,
};

typedef struct {
    Text mark;    // the byte-order mark
    size_t width; // the bytes in a code unit
    bool big_endian;
} EncodingForm;

static const EncodingForm FORMS[] = {
    [ENCODING_BYTES] = {{"", 0}, 1, false},
    [ENCODING_UTF8_BOM] = {{UTF8_MARK, 3}, 1, false},
    [ENCODING_UTF16_LE_BOM] = {{"\xFF\xFE", 2}, 2, false},
    [ENCODING_UTF16_BE_BOM] = {{"\xFE\xFF", 2}, 2, true},
    [ENCODING_UTF16_LE] = {{"", 0}, 2, false},
    [ENCODING_UTF16_BE] = {{"", 0}, 2, true},
    [ENCODING_UTF32_LE_BOM] = {{"\xFF\xFE\0\0", 4}, 4, false},
    [ENCODING_UTF32_BE_BOM] = {{"\0\0\xFE\xFF", 4}, 4, true},
};

static Encoding detect(Text bytes)
{
    // The table is searched backwards, because the mark of UTF-32 starts with that of UTF-16.
    for (size_t index = COUNT_OF(FORMS); index-- > 0;) {
        Text mark = FORMS[index].mark;
        if (mark.length > 0 && mark.length <= bytes.length &&
            memcmp(bytes.data, mark.data, mark.length) == 0) {
            return (Encoding)index;
        }
    }

    // Unmarked UTF-16 shows in its first two characters, which in code are ASCII.
    const char *first = bytes.data;
    if (bytes.length >= 4 && first[0] && !first[1] && first[2] && !first[3]) {
        return ENCODING_UTF16_LE;
    }
    if (bytes.length >= 4 && !first[0] && first[1] && !first[2] && first[3]) {
        return ENCODING_UTF16_BE;
    }
    return ENCODING_BYTES;
}

static uint32_t read_unit(const char *bytes, const EncodingForm *form)
{
    uint32_t unit = 0;
    for (size_t index = 0; index < form->width; index++) {
        size_t place = form->big_endian ? index : form->width - 1 - index;
        unit = (unit << 8) | (unsigned char)bytes[place];
    }
    return unit;
}

static void write_unit(Buffer *bytes, uint32_t unit, const EncodingForm *form)
{
    for (size_t index = 0; index < form->width; index++) {
        size_t place = form->big_endian ? form->width - 1 - index : index;
        buffer_add_char(bytes, (char)(unit >> (8 * place)));
    }
}

static void write_utf8(Buffer *text, uint32_t code)
{
    static const unsigned char LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned more = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED);
    buffer_add_char(text, (char)(LEADS[more] | (code >> (6 * more))));
    while (more-- > 0) {
        buffer_add_char(text, (char)(0x80 | ((code >> (6 * more)) & 0x3F)));
    }
}

// Reads one character, surrogates included, and returns its length, or 0 if it is malformed.
static size_t read_utf8(uint32_t *code, Text text)
{
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, FIRST_PAIRED};
    unsigned char lead = (unsigned char)text.data[0];
    *code = lead;
    if (lead < 0x80) {
        return 1;
    }

    size_t length = (size_t)2 + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > text.length) {
        return 0;
    }
    uint32_t value = lead & (0xFFU >> (length + 1));
    for (size_t index = 1; index < length; index++) {
        if ((text.data[index] & 0xC0) != 0x80) {
            return 0;
        }
        value = (value << 6) | (uint32_t)(text.data[index] & 0x3F);
    }
    if (value < SMALLEST[length] || value > LAST_CHARACTER) {
        return 0;
    }
    *code = value;
    return length;
}

static const char *decode_wide(Text *text, Arena *arena, Text bytes, const EncodingForm *form)
{
    if (bytes.length % form->width != 0) {
        return "its UTF-16 or UTF-32 text ends in the middle of a character";
    }

    Buffer decoded = {.arena = arena};
    for (size_t at = 0; at < bytes.length; at += form->width) {
        uint32_t code = read_unit(bytes.data + at, form);
        bool high = form->width == 2 && code >= HIGH_SURROGATE && code < LOW_SURROGATE;
        uint32_t low = high && at + 2 < bytes.length ? read_unit(bytes.data + at + 2, form) : 0;
        if (low >= LOW_SURROGATE && low < SURROGATES_END) {
            code = FIRST_PAIRED + ((code - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
            at += 2;
        }
        if (code > LAST_CHARACTER) {
            return "its UTF-32 text holds a value that is no character";
        }
        write_utf8(&decoded, code);
    }
    *text = buffer_text(&decoded);
    return NULL;
}

const char *encoding_decode(Text *text, Encoding *encoding, Arena *arena, Text bytes)
{
    *encoding = detect(bytes);
    const EncodingForm *form = &FORMS[*encoding];
    *text = text_slice(bytes, form->mark.length, bytes.length);

    const char *fault = form->width > 1 ? decode_wide(text, arena, *text, form) : NULL;
    if (!fault && memchr(text->data, '\0', text->length)) {
        return "it holds NUL bytes, so it is a binary file";
    }
    return fault;
}

int file_read_text(Text *text, Arena *arena, const char *path, size_t limit, Error *error)
{
    if (file_read(text, arena, path, limit, error) != 0) {
        return -1;
    }

    Encoding encoding;
    const char *fault = encoding_decode(text, &encoding, arena, *text);
    return fault ? error_set(error, "%s: %s", path, fault) : 0;
}

Text encoding_encode(Arena *arena, Text text, Encoding encoding)
{
    const EncodingForm *form = &FORMS[encoding];
    if (encoding == ENCODING_BYTES) {
        return text;
    }

    Buffer bytes = {.arena = arena};
    buffer_add(&bytes, form->mark);
    if (form->width == 1) {
        buffer_add(&bytes, text);
        return buffer_text(&bytes);
    }

    while (text.length > 0) {
        uint32_t code = 0;
        size_t length = read_utf8(&code, text);
        text = text_slice(text, length > 0 ? length : 1, text.length);
        if (form->width == 2 && code >= FIRST_PAIRED) {
            write_unit(&bytes, HIGH_SURROGATE + ((code - FIRST_PAIRED) >> 10), form);
            code = LOW_SURROGATE + (code & 0x3FF);
        }
        write_unit(&bytes, code, form);
    }
    return buffer_text(&bytes);
}

size_t utf8_character_length(Text text)
{
    uint32_t code = 0;
    size_t length = text.length > 0 ? read_utf8(&code, text) : 0;
    return code >= HIGH_SURROGATE && code < SURROGATES_END ? 0 : length;
}

bool utf8_is_valid(Text text)
{
    for (size_t length = 0; (length = utf8_character_length(text)) > 0;) {
        text = text_slice(text, length, text.length);
    }
    return text.length == 0;
}

DoubleByte double_byte_of(const char *charset)
{
    static const char *const NAMES[] = {
        [DOUBLE_BYTE_SHIFT_JIS] = "shift_jis shift-jis sjis cp932 ms932 windows-31j",
        [DOUBLE_BYTE_CHINESE] = "gbk gb18030 cp936 big5 big-5 cp950",
    };
    for (size_t page = DOUBLE_BYTE_SHIFT_JIS;
         charset && charset[0] != '\0' && page < COUNT_OF(NAMES); page++) {
        if (strcasestr(NAMES[page], charset)) {
            return (DoubleByte)page;
        }
    }
    return DOUBLE_BYTE_NONE;
}

Text mask_second_bytes(Arena *arena, Text text, DoubleByte code_page)
{
    char *masked = string_copy(arena, text);
    for (size_t at = 0; at + 1 < text.length; at++) {
        unsigned char byte = (unsigned char)masked[at];
        bool is_katakana = code_page == DOUBLE_BYTE_SHIFT_JIS && byte >= 0xA1 && byte <= 0xDF;
        if (byte > 0x80 && !is_katakana && (unsigned char)masked[at + 1] >= '@') {
            at++;
            masked[at] = (char)(masked[at] | 0x80);
        }
    }
    return (Text){masked, text.length};
}
