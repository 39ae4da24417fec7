/* Several recurrences side by side, one in each lane of the vector instructions. */
#ifndef EW_LANES_H
#define EW_LANES_H

enum {
    EW_PANEL = 16,
    EW_QUADS = EW_PANEL / 4
};

typedef double ew_quad __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

typedef union {
    double lane[EW_PANEL];
    ew_quad quad[EW_QUADS];
} ew_lanes;

#endif
