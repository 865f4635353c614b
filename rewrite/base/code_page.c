#include "rewrite/base/code_page.h"

#include <string.h>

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
