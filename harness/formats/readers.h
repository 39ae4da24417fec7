/* The two functions of each format in the table of formats. A reader fills reader->matrix, which
 * its caller frees on failure. Evidence is weighed before reading, and again afterwards. */
#ifndef HARNESS_READERS_H
#define HARNESS_READERS_H

#include "harness/formats/clues.h"
#include "harness/formats/reader.h"

typedef bool format_reader(matrix_reader *reader, expwalk_error *error);
typedef evidence format_evidence(file_clues *clues);

format_reader market_read, harwell_read, octave_read, dense_read, bare_triplets_read;
format_reader edges_read, counted_read, adjacency_read, metis_read, pajek_read, dimacs_read;

format_evidence market_evidence, harwell_evidence, octave_evidence, dense_evidence;
format_evidence bare_triplets_evidence, edges_evidence, counted_evidence, tags_evidence;
format_evidence adjacency_evidence, metis_evidence, lgl_evidence, multiline_evidence, tgf_evidence;

#endif
