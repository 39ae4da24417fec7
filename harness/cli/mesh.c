/* `expwalk mesh`. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/cli/answer.h"
#include "harness/cli/commands.h"
#include "harness/formats/vector.h"
#include "harness/problems/fem/convdiff.h"
#include "harness/problems/fem/slice.h"
#include "harness/problems/moments.h"

enum {
    MAX_SEGMENTS = 6000
};

static const char USAGE[] =
    "usage: expwalk mesh convdiff:PARAMETERS [--points FILE] [--json]\n\n"
    "A mesh's size, and the exact variance of one path's score at t = 1 without the source.\n\n"
    "  --points FILE   write x, y and z of each unknown, in the order of the matrix's rows\n"
    "  --json          one object, with the mesh's cut by the plane z = 0";

static const char UNRELIABLE[] = "the second moment is too large to compute accurately: poor "
                                 "tetrahedra make sampling useless here; use --kernel krylov";

typedef struct {
    const char *name, *points_file;
    bool json, help;
} mesh_request;

typedef struct {
    fem_domain domain;
    problem asked;
    path_moments moments;
} mesh_survey;

static bool parse_arguments(int argc, char **argv, mesh_request *request, expwalk_error *error)
{
    const char *unexpected = NULL;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--json") == 0)
            request->json = true;
        else if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            request->help = true;
        else if (strcmp(argv[i], "--points") == 0 && i + 1 < argc)
            request->points_file = argv[++i];
        else if (strncmp(argv[i], "--points=", strlen("--points=")) == 0)
            request->points_file = argv[i] + strlen("--points=");
        else if (argv[i][0] != '-' && !request->name)
            request->name = argv[i];
        else if (strcmp(argv[i], "--") != 0 && !unexpected)
            unexpected = argv[i];
    }
    if (unexpected)
        return fail(error, "unexpected argument '%s'; --help lists the options", unexpected);
    if (request->points_file && strcmp(request->points_file, "-") == 0)
        return fail(error, "--points needs a file: the summary takes standard output");
    if (request->help || (request->name && strncmp(request->name, "convdiff:", 9) == 0))
        return true;
    return fail(error, "mesh needs convdiff:mesh=FILE or convdiff:scale=S");
}

static bool write_points(const char *path, const fem_domain *domain, expwalk_error *error)
{
    size_t n = domain->rows;
    vector_columns points = {domain->rows, 3, expwalk_allocate(3 * n, sizeof(double))};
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

static json_t *real_or_null(double x)
{
    return isfinite(x) ? json_real(x) : json_null();
}

static json_t *summarise(const mesh_survey *survey, const mesh_slice *slice)
{
    const tet_mesh *mesh = &survey->domain.mesh;
    const sparse_matrix *matrix = &survey->asked.matrix;
    const path_moments *moments = &survey->moments;
    size_t left_out = slice->count > MAX_SEGMENTS ? slice->count - MAX_SEGMENTS : 0;
    return json_pack("{si ss ss ss si si si si sf so so so sI}", "format", 1, "status",
                     moments->converged ? "converged" : "unreliable", "message",
                     moments->converged ? "" : UNRELIABLE, "reading", matrix->reading, "nodes",
                     mesh->node_count, "tetrahedra", mesh->tetrahedron_count, "n", matrix->n, "nnz",
                     matrix->row_start[matrix->n], "negative_share", moments->negative_share,
                     "second_moment", real_or_null(moments->second_moment), "variance",
                     real_or_null(variance_of(moments)), "value", real_or_null(moments->value),
                     "segments_left_out", (json_int_t)left_out);
}

/* The segments are printed directly, since Jansson has one precision for a whole object. */
static bool print_json(const mesh_survey *survey, expwalk_error *error)
{
    mesh_slice slice;
    if (!slice_mesh(&survey->domain.mesh, &slice, error))
        return false;
    json_t *summary = summarise(survey, &slice);
    if (summary) {
        putchar('{');
        json_dumpf(summary, stdout, JSON_EMBED);
        fputs(", \"segments\": [", stdout);
        for (size_t k = 0; k < slice.count && k < MAX_SEGMENTS; k++) {
            const slice_segment *cut = &slice.segments[k];
            printf("%s[%.4g,%.4g,%.4g,%.4g,%d]", k ? "," : "", cut->end[0][0], cut->end[0][1],
                   cut->end[1][0], cut->end[1][1], cut->on_boundary);
        }
        puts("]}");
    }
    bool done = summary || fail_memory(error);
    json_decref(summary);
    free(slice.segments);
    return done;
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

static int describe_mesh(const mesh_request *request, expwalk_error *error)
{
    problem_spec spec;
    mesh_survey survey = {.asked.question = EXPWALK_QUESTION_INIT};
    bool done =
        spec_parse(request->name, CONVDIFF_KEYS, &spec, error) &&
        convdiff_discretise(&spec, &survey.domain, &survey.asked, error) &&
        (!request->points_file || write_points(request->points_file, &survey.domain, error)) &&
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

int command_mesh(int argc, char **argv, expwalk_error *error)
{
    mesh_request request = {0};
    int status = parse_arguments(argc, argv, &request, error) ? EXIT_DONE : EXIT_REFUSED;
    if (status == EXIT_DONE && request.help)
        puts(USAGE);
    else if (status == EXIT_DONE)
        status = describe_mesh(&request, error);
    if (status == EXIT_REFUSED && request.json)
        answer_print_json_failure(error);
    return status;
}
