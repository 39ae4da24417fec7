#include "harness/formats/fortran.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/formats/number.h"

enum {
    WIDEST = 100,      /* field */
    DEEPEST = 2,       /* brackets within the format's own */
    CARD_COLUMNS = 72, /* after which a punched card may have its serial number */
    LARGEST = 9999     /* count or exponent; any larger is as bad */
};

typedef struct {
    const char *next;
    int column, scale;
    fortran_format *format;
} format_parser;

/* The next letter, in upper case. Blanks mean nothing in a format. */
static char peek(format_parser *parser)
{
    parser->next += strspn(parser->next, " \t");
    return (char)toupper((unsigned char)*parser->next);
}

static bool take(format_parser *parser, char wanted)
{
    bool found = peek(parser) == wanted;
    parser->next += found;
    return found;
}

static int take_number(format_parser *parser, int otherwise)
{
    if (!isdigit((unsigned char)peek(parser)))
        return otherwise;
    int number = 0;
    while (isdigit((unsigned char)peek(parser)))
        number = (int)fmin(LARGEST, 10 * number + (*parser->next++ - '0'));
    return number;
}

/* Iw, Iw.m, Fw.d, and Ew.d with its kin: D, G, ES, EN and Ew.dEe. */
static bool parse_fields(format_parser *parser, int repeat)
{
    fortran_format *format = parser->format;
    fortran_field field = {.letter = peek(parser), .scale = parser->scale};
    if (!field.letter || !strchr("IFEDG", field.letter))
        return false;
    parser->next++;
    if (field.letter == 'E' && !take(parser, 'S'))
        take(parser, 'N');
    field.width = take_number(parser, 0);
    field.decimals = take(parser, '.') ? take_number(parser, 0) : 0;
    if (take(parser, 'E'))
        take_number(parser, 0);
    if (field.letter == 'I')
        field.decimals = field.scale = 0;
    if (!field.width || field.width > WIDEST || format->count + repeat > FORTRAN_FIELDS)
        return false;
    for (; repeat; repeat--, parser->column += field.width) {
        field.start = parser->column;
        format->field[format->count++] = field;
    }
    return true;
}

/* Anything but a group: a scale factor, blanks, a rule for signs that output alone obeys, fields.
 */
static bool parse_descriptor(format_parser *parser, int number)
{
    if (take(parser, 'P'))
        parser->scale = number;
    else if (number < 1)
        return false;
    else if (take(parser, 'X'))
        parser->column += number;
    else if (take(parser, 'S'))
        (void)(take(parser, 'P') || take(parser, 'S'));
    else
        return take(parser, 'B') ? take(parser, 'N') : parse_fields(parser, number);
    return parser->column <= LARGEST;
}

/* The items up to the closing bracket. Later lines start again at the last outer group, so only
 * one that starts the line leaves all lines alike. */
static bool parse_list(format_parser *parser, int depth) /* NOLINT(misc-no-recursion) */
{
    while (!take(parser, ')')) {
        if (take(parser, ','))
            continue;
        int number = take(parser, '-') ? -take_number(parser, 0) : take_number(parser, 1);
        if (!take(parser, '(')) {
            if (!parse_descriptor(parser, number))
                return false;
            continue;
        }
        if (number < 1 || number > FORTRAN_FIELDS || depth == DEEPEST || (!depth && parser->column))
            return false;
        for (const char *group = parser->next; number; number--) {
            parser->next = group;
            if (!parse_list(parser, depth + 1))
                return false;
        }
    }
    return true;
}

bool fortran_parse(const char **text, fortran_format *format, expwalk_error *error)
{
    format_parser parser = {.next = *text, .format = format};
    format->count = 0;
    if (!take(&parser, '(') || !parse_list(&parser, 0) || !format->count)
        return fail(error, "\"%.24s\" is not a Fortran format such as (16I5) or (1P,4D20.13)",
                    *text + strspn(*text, " "));
    *text = parser.next;
    return true;
}

/* A number as Fortran takes it apart. */
typedef struct {
    const char *mantissa;
    int length;
    bool has_point, has_exponent;
    long exponent;
} fortran_number;

/* An exponent may lack its letter or its sign, and old compilers wrote a blank for its plus. */
static bool split_number(const char *text, fortran_number *number)
{
    text += strspn(text, " ");
    const char *digits = text + (*text == '+' || *text == '-');
    const char *point = digits + strspn(digits, "0123456789");
    const char *end = *point == '.' ? point + 1 + strspn(point + 1, "0123456789") : point;
    *number = (fortran_number){text, (int)(end - text), *point == '.', *end && *end != ' ', 0};
    if (end - digits == number->has_point)
        return false;
    if (number->has_exponent) {
        const char *sign = end + (strchr("EeDdQq", *end) != NULL);
        digits = sign + (*sign == '+' || *sign == '-' || *sign == ' ');
        if (!isdigit((unsigned char)*digits))
            return false;
        number->exponent = strtol(sign, (char **)&end, 10);
    }
    return !end[strspn(end, " ")] && number->exponent > -LARGEST && number->exponent < LARGEST;
}

/* Fortran puts a missing point before the field's decimals, and divides a number that has no
 * exponent by the scale factor. Under E, D and G the writer will have meant neither. */
static bool read_field(const fortran_field *field, const char *start, size_t length, double *value,
                       expwalk_error *error)
{
    char text[WIDEST + 1], plain[WIDEST + 32];
    fortran_number number;
    memcpy(text, start, length);
    text[length] = 0;
    if (!split_number(text, &number) ||
        (field->letter == 'I' && (number.has_point || number.has_exponent)))
        return fail(error, "columns %d to %d hold \"%s\", which is not a number of the form %c%d",
                    field->start + 1, field->start + field->width, text, field->letter,
                    field->width);
    int shift = (number.has_point ? 0 : field->decimals) + (number.has_exponent ? 0 : field->scale);
    memcpy(plain, number.mantissa, (size_t)number.length);
    plain[number.length] = 0;
    if (number.exponent != shift)
        snprintf(plain + number.length, 32, "e%ld", number.exponent - shift);
    number_scan(plain, value);
    if (shift && *value != 0 && field->letter != 'F')
        return fail(error,
                    "Fortran would read \"%s\" as %.15g: if that is meant, write F for %c in the "
                    "format; if not, write %c%d.0 and no scale factor",
                    number.mantissa, *value, field->letter, field->letter, field->width);
    return isfinite(*value) || fail(error, "\"%s\" is not a finite number", number.mantissa);
}

/* Some writers, SciPy among them, keep to blanks but not to their own widths. Fields that touch
 * make a word that is too wide, and so are never taken for this. */
static bool read_words(const fortran_format *format, const char *line, int count, double *numbers)
{
    expwalk_error ignored;
    for (int k = 0; k < count; k++) {
        line += strspn(line, " \t");
        size_t length = strcspn(line, " \t");
        if (length > (size_t)format->field[k].width ||
            !read_field(&format->field[k], line, length, &numbers[k], &ignored))
            return false;
        line += length;
    }
    return !line[strspn(line, " \t")];
}

static bool read_columns(const fortran_format *format, const char *line, int count, double *numbers,
                         expwalk_error *error)
{
    size_t length = strlen(line), end = 0;
    for (int k = 0; k < count; k++) {
        const fortran_field *field = &format->field[k];
        size_t start = (size_t)field->start;
        if (start >= length)
            return fail(error, "the line ends after %d of its %d numbers", k, count);
        end = start + (size_t)field->width < length ? start + (size_t)field->width : length;
        if (!read_field(field, line + start, end - start, &numbers[k], error))
            return false;
    }
    bool overruns = count == format->count ? line[end + strspn(line + end, " ")]
                                           : line[end] && line[end] != ' ';
    return !overruns || (count == format->count && end + strspn(line + end, " ") >= CARD_COLUMNS) ||
           fail(error, "the line goes on after column %zu, where its format ends", end);
}

/* Whether the line stops short of its last field's end, and not after a whole exponent. */
static bool is_cut_short(const fortran_field *last, const char *line)
{
    size_t length = strlen(line);
    return length < (size_t)last->start + (size_t)last->width &&
           !(length > 4 && strchr("EeDd", line[length - 4]));
}

bool fortran_read(const fortran_format *format, const char *line, bool torn, int count,
                  double *numbers, expwalk_error *error)
{
    if (torn && is_cut_short(&format->field[count - 1], line))
        return fail(error, "the file is truncated: its last line is short, and has no ending");
    return read_words(format, line, count, numbers) ||
           read_columns(format, line, count, numbers, error);
}
