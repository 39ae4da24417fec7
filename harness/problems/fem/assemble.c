#include "harness/problems/fem/assemble.h"

#include <stdlib.h>
#include <string.h>

#include "harness/common/memory.h"
#include "harness/formats/row_sort.h"

/* The tetrahedra at row i's node are around[start[i]] ... around[start[i + 1] - 1]. */
typedef struct {
    int32_t *start, *around;
    int32_t *seen_in; /* for each column, the last row that listed it */
} incidence;

static void fill_incidence(const fem_domain *domain, const incidence *lists)
{
    const tet_mesh *mesh = &domain->mesh;
    memset(lists->start, 0, ((size_t)domain->rows + 1) * sizeof *lists->start);
    for (int32_t e = 0; e < mesh->tetrahedron_count; e++)
        for (int k = 0; k < 4; k++) {
            int32_t i = domain->row[mesh->tetrahedra[e].corner[k]];
            if (i >= 0)
                lists->start[i]++;
        }
    for (int32_t i = 0; i < domain->rows; i++)
        lists->start[i + 1] += lists->start[i];
    for (int32_t e = 0; e < mesh->tetrahedron_count; e++)
        for (int k = 0; k < 4; k++) {
            int32_t i = domain->row[mesh->tetrahedra[e].corner[k]];
            if (i >= 0)
                lists->around[--lists->start[i]] = e;
        }
}

/* Returns the number of entries; with `columns`, also lists them, and sets row_start. */
static int64_t list_columns(const fem_domain *domain, const incidence *lists, int32_t *row_start,
                            int32_t *columns)
{
    int64_t entries = 0;
    memset(lists->seen_in, -1, domain->rows * sizeof *lists->seen_in);
    for (int32_t i = 0; i < domain->rows; i++) {
        row_start[i] = (int32_t)entries;
        for (int32_t slot = lists->start[i]; slot < lists->start[i + 1]; slot++)
            for (int k = 0; k < 4; k++) {
                int32_t j = domain->row[domain->mesh.tetrahedra[lists->around[slot]].corner[k]];
                if (j < 0)
                    continue;
                /* Written even if repeated, and then overwritten: a branch would mispredict. */
                if (columns)
                    columns[entries] = j;
                entries += lists->seen_in[j] != i;
                lists->seen_in[j] = i;
            }
        if (columns)
            sort_row(columns + row_start[i], NULL, 1, (int32_t)(entries - row_start[i]));
    }
    row_start[domain->rows] = (int32_t)entries;
    return entries;
}

static bool fill_pattern(const fem_domain *domain, const incidence *lists, sparse_matrix *matrix,
                         expwalk_error *error)
{
    fill_incidence(domain, lists);
    int64_t entries = list_columns(domain, lists, matrix->row_start, NULL);
    if (entries > INT32_MAX)
        return fail(error, "the matrix would have %.3g entries; the limit is 2^31 - 1",
                    (double)entries);
    if (!memory_check(12 * (double)entries, "the mesh's matrix", error))
        return false;
    matrix->columns = expwalk_allocate(entries + 1, sizeof *matrix->columns);
    matrix->values = expwalk_allocate(entries, sizeof *matrix->values);
    if (!matrix->columns || !matrix->values)
        return fail_memory(error);
    list_columns(domain, lists, matrix->row_start, matrix->columns);
    return true;
}

static bool build_pattern(const fem_domain *domain, sparse_matrix *matrix, expwalk_error *error)
{
    size_t n = domain->rows, corners = 4 * (size_t)domain->mesh.tetrahedron_count;
    if (!memory_check(4 * (double)(3 * n + corners), "assembly", error))
        return false;
    incidence lists = {.start = expwalk_allocate(n + 1, sizeof(int32_t)),
                       .around = expwalk_allocate(corners, sizeof(int32_t)),
                       .seen_in = expwalk_allocate(n, sizeof(int32_t))};
    matrix->n = domain->rows;
    matrix->row_start = expwalk_allocate(n + 1, sizeof *matrix->row_start);
    bool done = lists.start && lists.around && lists.seen_in && matrix->row_start
                    ? fill_pattern(domain, &lists, matrix, error)
                    : fail_memory(error);
    free(lists.start);
    free(lists.around);
    free(lists.seen_in);
    return done;
}

/* The place of entry (i, j), which is in the pattern. */
static int32_t find_slot(const sparse_matrix *matrix, int32_t i, int32_t j)
{
    int32_t slot = matrix->row_start[i];
    for (int32_t span = matrix->row_start[i + 1] - slot; span > 1; span -= span / 2)
        slot += matrix->columns[slot + span / 2] <= j ? span / 2 : 0;
    return slot;
}

/* Adds the integrals of phi_a beta . grad(phi_b) - grad(phi_a) . grad(phi_b), and of phi_a. */
static void add_tetrahedron(const fem_domain *domain, const mesh_tetrahedron *tetrahedron,
                            const sparse_matrix *matrix, double *source, double *mass)
{
    tet_shape shape;
    mesh_shape(&domain->mesh, tetrahedron, &shape);
    for (int a = 0; a < 4; a++) {
        int32_t i = domain->row[tetrahedron->corner[a]];
        if (i < 0)
            continue;
        mass[i] += shape.volume / 4;
        for (int b = 0; b < 4; b++) {
            const double *gradient = shape.gradient[b];
            double integral = shape.volume * (dot3(domain->beta, gradient) / 4 -
                                              dot3(shape.gradient[a], gradient));
            int32_t node = tetrahedron->corner[b], j = domain->row[node];
            if (j < 0)
                source[i] += integral * domain->fixed[node];
            else
                matrix->values[find_slot(matrix, i, j)] += integral;
        }
    }
}

bool fem_assemble(const fem_domain *domain, sparse_matrix *matrix, double *source,
                  expwalk_error *error)
{
    if (!build_pattern(domain, matrix, error))
        return false;
    double *mass = calloc(domain->rows, sizeof *mass);
    if (!mass)
        return fail_memory(error);
    memset(source, 0, domain->rows * sizeof *source);
    memset(matrix->values, 0, matrix->row_start[matrix->n] * sizeof *matrix->values);
    for (int32_t e = 0; e < domain->mesh.tetrahedron_count; e++)
        add_tetrahedron(domain, &domain->mesh.tetrahedra[e], matrix, source, mass);
    for (int32_t i = 0; i < domain->rows; i++) {
        source[i] /= mass[i];
        for (int32_t k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            matrix->values[k] /= mass[i];
    }
    free(mass);
    return true;
}
