#include "harness/request/template.h"

#include <ctype.h>

/* The length of the {NAME} that `text` starts with, or 0. */
static size_t placeholder_length(const char *text)
{
    if (text[0] != '{' || !isalpha((unsigned char)text[1]))
        return 0;
    size_t end = 2;
    while (isalnum((unsigned char)text[end]) || (text[end] && strchr("_.-", text[end])))
        end++;
    return text[end] == '}' ? end + 1 : 0;
}

/* Also adds each name that it meets to `names`. */
static const char *fill_word(const char *text, setting_list values, bool last, dictionary *names)
{
    word_builder filled;
    FILE *stream = word_begin(&filled);
    for (size_t length; *text; text += length) {
        size_t inner = *text == '{' ? placeholder_length(text + 1) : 0;
        if (inner && text[inner + 1] == '}') {
            length = inner + 2;
            fwrite(text + last, 1, last ? inner : length, stream);
        } else if ((length = placeholder_length(text))) {
            const char *name = word_part(text + 1, length - 2);
            scalar value = settings_get(values, name);
            dictionary_set(names, name, NULL);
            fputs(value.type == VALUE_NONE ? word_part(text, length) : scalar_text(value), stream);
        } else {
            length = 1;
            fputc(*text, stream);
        }
    }
    return word_end(&filled);
}

word_list template_names(word_list words)
{
    dictionary met = {0};
    FOR_EACH (word, words)
        fill_word(word, (setting_list){0}, false, &met);
    word_list names = {0};
    FOR_EACH (name, met)
        LIST_ADD(names, name.key);
    return names;
}

word_list template_fill(word_list words, setting_list values, bool last)
{
    dictionary met = {0};
    word_list filled = {0};
    FOR_EACH (word, words)
        LIST_ADD(filled, fill_word(word, values, last, &met));
    return filled;
}
