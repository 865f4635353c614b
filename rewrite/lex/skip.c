#include "rewrite/lex/skip.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

size_t skip_plain_portable(const char *text, size_t length)
{
    static const bool STOPS[256] = {
        ['\n'] = true, ['\r'] = true, ['/'] = true, ['\\'] = true, ['"'] = true, ['\''] = true,
    };
    size_t count = 0;
    while (count < length && !STOPS[(unsigned char)text[count]]) {
        count++;
    }
    return count;
}

size_t skip_name_portable(const char *text, size_t length)
{
    size_t count = 0;
    while (count < length && is_name_byte(text[count])) {
        count++;
    }
    return count;
}

#ifdef __SSE2__
static __m128i within(__m128i bytes, char lowest, char highest)
{
    return _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8((char)(lowest - 1))),
                         _mm_cmplt_epi8(bytes, _mm_set1_epi8((char)(highest + 1))));
}

static __m128i either(__m128i bytes, char first, char second)
{
    return _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(first)),
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8(second)));
}
#endif

size_t skip_plain(const char *text, size_t length)
{
    size_t count = 0;
#ifdef __SSE2__
    for (; count + sizeof(__m128i) <= length; count += sizeof(__m128i)) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(text + count));
        __m128i stops = _mm_or_si128(either(bytes, '\n', '\r'), either(bytes, '/', '\\'));
        int mask = _mm_movemask_epi8(_mm_or_si128(stops, either(bytes, '"', '\'')));
        if (mask != 0) {
            return count + (size_t)__builtin_ctz((unsigned)mask);
        }
    }
#endif
    return count + skip_plain_portable(text + count, length - count);
}

size_t skip_name(const char *text, size_t length)
{
    size_t count = 0;
#ifdef __SSE2__
    for (; count + sizeof(__m128i) <= length; count += sizeof(__m128i)) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(text + count));
        __m128i letters = within(_mm_or_si128(bytes, _mm_set1_epi8(' ')), 'a', 'z');
        __m128i others = _mm_or_si128(within(bytes, '0', '9'), either(bytes, '_', '$'));

        // The mask takes each byte's top bit, which a byte outside ASCII has by itself.
        int stops = _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(letters, others), bytes)) ^ 0xFFFF;
        if (stops != 0) {
            return count + (size_t)__builtin_ctz((unsigned)stops);
        }
    }
#endif
    return count + skip_name_portable(text + count, length - count);
}
