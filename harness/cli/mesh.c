/* `expwalk mesh`. */
#include <stdlib.h>

#include "harness/cli/commands.h"
#include "harness/formats/vector.h"
#include "harness/problems/fem/convdiff.h"
#include "harness/problems/fem/slice.h"
#include "harness/problems/moments.h"
#include "harness/records/answer.h"

enum {
    MAX_SEGMENTS = 6000
};

static const char UNRELIABLE[] = "the second moment is too large to compute accurately: poor "
                                 "tetrahedra make sampling useless here; use --kernel krylov";

typedef struct {
    fem_domain domain;
    problem asked;
    path_moments moments;
} mesh_survey;

static bool write_points(const char *path, const fem_domain *domain, expwalk_error *error)
{
    size_t n = domain->rows;
    vector_columns points = {domain->rows, 3, .values = expwalk_allocate(3 * n, sizeof(double))};
    if (!points.values)
        return fail_memory(error);
    for (int32_t node = 0; node < domain->mesh.node_count; node++)
        for (int axis = 0; axis < 3 && domain->row[node] >= 0; axis++)
            points.values[axis * n + domain->row[node]] = domain->mesh.nodes[node].x[axis];
    bool done = vector_write(path, &points, NULL, error);
    free(points.values);
    return done;
}

static double variance_of(const path_moments *moments)
{
    return moments->second_moment - moments->value * moments->value;
}

/* x1, y1, x2 and y2 to four digits, and 1 on a boundary. */
static scalar_list segment_row(const slice_segment *cut)
{
    scalar_list row = {0};
    for (int k = 0; k < 4; k++)
        LIST_ADD(row, scalar_of_number(word_number(word_format("%.4g", cut->end[k / 2][k % 2]))));
    LIST_ADD(row, scalar_of_number(cut->on_boundary));
    return row;
}

static bool print_json(const mesh_survey *survey, expwalk_error *error)
{
    const tet_mesh *mesh = &survey->domain.mesh;
    const sparse_matrix *matrix = &survey->asked.matrix;
    const path_moments *moments = &survey->moments;
    mesh_slice slice;
    if (!slice_mesh(mesh, &slice, error))
        return false;
    answer made = {.status = state_of(moments->converged ? STATE_CONVERGED : STATE_UNRELIABLE),
                   .message = moments->converged ? "" : UNRELIABLE,
                   .reading = matrix->reading,
                   .nodes = mesh->node_count,
                   .tetrahedra = mesh->tetrahedron_count,
                   .n = matrix->n,
                   .nnz = matrix->row_start[matrix->n],
                   .negative_share = moments->negative_share,
                   .second_moment = moments->second_moment,
                   .variance = variance_of(moments),
                   .value = moments->value};
    for (size_t k = 0; k < slice.count && k < MAX_SEGMENTS; k++)
        LIST_ADD(made.segments, segment_row(&slice.segments[k]));
    made.segments_left_out = (double)(slice.count - made.segments.count);
    answer_print_mesh(&made);
    free(slice.segments);
    return true;
}

static void print_table(const mesh_survey *survey)
{
    const sparse_matrix *matrix = &survey->asked.matrix;
    const path_moments *moments = &survey->moments;
    printf("%s\n", matrix->reading);
    printf("tetrahedra      %d\n", survey->domain.mesh.tetrahedron_count);
    printf("unknowns        %d\n", matrix->n);
    printf("entries         %d, with %.1f%% of those off the diagonal negative\n",
           matrix->row_start[matrix->n], 100 * moments->negative_share);
    printf("\none path from that row to t = 1, without the source:\n");
    printf("mean            %.6g\n", moments->value);
    printf("second moment   %.6g\n", moments->second_moment);
    printf("variance        %.6g\n", variance_of(moments));
}

static int describe_mesh(const harness_request *request, expwalk_error *error)
{
    problem_spec spec;
    mesh_survey survey = {.asked.question = EXPWALK_QUESTION_INIT};
    bool done =
        spec_parse(request->problem.name, CONVDIFF_KEYS, &spec, error) &&
        convdiff_discretise(&spec, &survey.domain, &survey.asked, error) &&
        (!request->points_output || write_points(request->points_output, &survey.domain, error)) &&
        moments_exact(&survey.asked, &survey.moments, error);
    if (done && request->json)
        done = print_json(&survey, error);
    else if (done)
        print_table(&survey);
    if (done && !survey.moments.converged)
        fprintf(stderr, "expwalk: unreliable: %s\n", UNRELIABLE);
    spec_free(&spec);
    domain_free(&survey.domain);
    problem_free(&survey.asked);
    if (!done)
        return EXIT_REFUSED;
    return survey.moments.converged ? EXIT_DONE : EXIT_NOT_MET;
}

int command_mesh(const harness_request *request, expwalk_error *error)
{
    if (request->points_output && word_is(request->points_output, "-"))
        (void)fail(error, "--points needs a file: the summary takes standard output");
    else if (!word_starts(request->problem.name, "convdiff:"))
        (void)fail(error, "mesh needs convdiff:mesh=FILE or convdiff:scale=S");
    else
        return describe_mesh(request, error);
    return EXIT_REFUSED;
}
