#include <ctype.h>
#include <string.h>

#include "harness/common/output.h"
#include "harness/formats/labels.h"
#include "harness/formats/vector.h"

static void write_market(FILE *stream, const vector_columns *columns)
{
    fprintf(stream, "%%%%MatrixMarket matrix array %s general\n%d %d\n",
            columns->is_complex ? "complex" : "real", columns->n, columns->count);
    size_t total = (size_t)columns->n * (size_t)columns->count;
    for (size_t k = 0; k < total && !ferror(stream); k++)
        if (columns->is_complex)
            fprintf(stream, "%.17g %.17g\n", columns->values[2 * k], columns->values[2 * k + 1]);
        else
            fprintf(stream, "%.17g\n", columns->values[k]);
}

/* Whether the label cannot be taken for several cells, a comment or the mark of an encoding. */
static bool is_plain(const char *label)
{
    for (const unsigned char *c = (const unsigned char *)label; *c; c++)
        if (*c < 0x80 ? !isalnum(*c) && !strchr("+-._:@", *c) : *c >= 0xef)
            return false;
    return true;
}

static void write_label(FILE *stream, const char *label)
{
    if (is_plain(label)) {
        fprintf(stream, "%s ", label);
        return;
    }
    fputc('"', stream);
    for (; *label; label++) {
        if (*label == '"')
            fputc('"', stream);
        fputc(*label, stream);
    }
    fputs("\" ", stream);
}

static void write_rows(FILE *stream, const vector_columns *columns, const node_labels *labels)
{
    for (int32_t i = 0; i < columns->n && !ferror(stream); i++) {
        label_buffer buffer;
        if (labels)
            write_label(stream, labels_name(labels, i, &buffer));
        for (int32_t k = 0; k < columns->count; k++) {
            const double *z = columns->values + parts_of(columns) * ((size_t)k * columns->n + i);
            fprintf(stream, "%.17g", z[0]);
            if (columns->is_complex)
                fprintf(stream, "%+.17gj", z[1]);
            fputc(k + 1 < columns->count ? ' ' : '\n', stream);
        }
    }
}

bool vector_write(const char *path, const vector_columns *columns, const node_labels *labels,
                  expwalk_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    const char *extension = strrchr(path, '.');
    if (extension && strcasecmp(extension, ".mtx") == 0)
        write_market(file.stream, columns);
    else
        write_rows(file.stream, columns, labels);
    return output_commit(&file, error);
}
