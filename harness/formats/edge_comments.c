/* What the comments of an edge list say: KONECT's, SNAP's and people's. */
#include <ctype.h>
#include <string.h>

#include "harness/formats/edge_layout.h"
#include "harness/formats/number.h"

static bool starts_with_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && !isalnum((unsigned char)text[length]);
}

/* "directed" as the first word, or "directed graph" or "directed network" anywhere. */
static edge_direction direction_in(const char *comment)
{
    const char *word = strcasestr(comment, "directed");
    if (!word)
        return DIRECTION_FROM_FILE;
    const char *rest = word + strlen("directed");
    rest += strspn(rest, " \t:=");
    bool negated = word - comment >= 2 && strncasecmp(word - 2, "un", 2) == 0;
    bool first = word - (negated ? 2 : 0) == comment;
    if (!first && !starts_with_word(rest, "graph") && !starts_with_word(rest, "network"))
        return DIRECTION_FROM_FILE;
    negated |= word - comment >= 4 && strncasecmp(word - 4, "non", 3) == 0;
    negated |= strcasestr(comment, "not directed") || strcasestr(comment, "not a directed");
    negated ^= starts_with_word(rest, "false") || starts_with_word(rest, "no");
    return negated ? DIRECTION_UNDIRECTED : DIRECTION_DIRECTED;
}

const char *edge_comment_text(const table_line *comment)
{
    return comment->text + strspn(comment->text, "#%/ \t");
}

/* "% FORMAT WEIGHTS". Of the weights, "positive" and those that start with "multi" are KONECT's
 * networks with parallel edges; in the first, a third column counts them. */
static void read_konect_kind(const char *text, edge_layout *layout)
{
    bool asymmetric = starts_with_word(text, "asym"), bipartite = starts_with_word(text, "bip");
    if (!asymmetric && !bipartite && !starts_with_word(text, "sym"))
        return;
    layout->konect = true;
    layout->bipartite = bipartite;
    layout->direction = asymmetric ? DIRECTION_DIRECTED : DIRECTION_UNDIRECTED;
    layout->dynamic = strstr(text, "dynamic");
    layout->counts = strcasestr(text, "positive");
    layout->multigraph = layout->counts || strcasestr(text, "multi");
}

/* The count at *text, or 0. Moves past it. */
static int64_t take_count(const char **text)
{
    uint64_t count;
    const char *end = number_scan_digits(*text, &count);
    *text = end ? end : *text;
    return end && count <= INT64_MAX / 2 ? (int64_t)count : 0;
}

/* KONECT's "% EDGES NODES NODES", and SNAP's "# Nodes: N Edges: M". */
static void read_sizes(const char *text, int64_t line, edge_layout *layout)
{
    const char *edges = strstr(text, "Edges:");
    if (layout->konect && !text[strspn(text, "0123456789 \t")]) {
        layout->promised_edges = take_count(&text);
        layout->promised_nodes = take_count(&text);
        layout->promised_nodes += layout->bipartite ? take_count(&text) : 0;
    } else if (edges && starts_with_word(text, "Nodes")) {
        edges += strlen("Edges:");
        text += strcspn(text, "0123456789");
        layout->promised_nodes = text < edges ? take_count(&text) : 0;
        layout->promised_edges = take_count(&edges);
    }
    layout->promise_line = layout->promised_edges ? line : 0;
}

bool edge_comments_read(const text_table *table, edge_layout *layout, expwalk_error *error)
{
    for (int32_t i = 0; i < table->comment_count; i++) {
        const table_line *comment = &table->comments[i];
        const char *text = edge_comment_text(comment);
        read_konect_kind(text, layout);
        if (layout->dynamic)
            return table_fail_at(table, comment->line, error,
                                 "a dynamic network adds and removes edges, and is no one matrix");
        if (layout->direction == DIRECTION_FROM_FILE)
            layout->direction = direction_in(text);
        layout->named |= starts_with_word(text, "labels: names");
        if (!layout->promise_line)
            read_sizes(text, comment->line, layout);
    }
    return true;
}
