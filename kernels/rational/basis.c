/* A source adds the unknowns q_k = unit * s^k, for a time s from 0 to 1. They obey
 * q_k' = k q_{k-1}, and feed x' with t^{k+1} f_k / k! * q_k / unit. The larger matrix is block
 * triangular, so the factors of A serve it too. */
#include "rational/basis.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/sum.h"
#include "core/cost.h"

enum {
    EULER_STEPS = 8
};

/* Far enough from underflow for the basis's own small entries. */
static const double least_scale = 1e-250;

double ew_safe_norm(int count, const double *x)
{
    double squares = ew_dot(count, x, x), peak;
    if (isnan(squares) || (squares > 1e-280 && squares < INFINITY))
        return sqrt(squares);
    if ((peak = ew_peak(count, x)) == 0)
        return 0;
    squares = 0;
    for (int i = 0; i < count; i++)
        squares += (x[i] / peak) * (x[i] / peak);
    return peak * sqrt(squares);
}

/* Returns the norm that it had. */
static double normalise(int count, double *x)
{
    double norm = ew_safe_norm(count, x);
    for (int i = 0; norm > 0 && i < count; i++)
        x[i] /= norm;
    return norm;
}

expwalk_code ew_basis_provide(ew_basis *basis, double **array, size_t count)
{
    if (*array)
        return EXPWALK_OK;
    basis->bytes += 8.0 * (double)count;
    if (ew_job_fits(basis->lu->job, basis->bytes))
        return EXPWALK_EMEMORY;
    *array = ew_allocate_zeroed(count, sizeof(double), basis->lu->job->error);
    return *array ? EXPWALK_OK : EXPWALK_EMEMORY;
}

static double norm_of_weights(const ew_job *job)
{
    int32_t n = job->op->n;
    switch (job->question.target) {
    case EXPWALK_MEAN:
        return 1 / sqrt(n);
    case EXPWALK_SUM:
        return sqrt(n);
    case EXPWALK_WEIGHTS:
        return ew_safe_norm(n, job->question.weights);
    default:
        return 1;
    }
}

expwalk_code ew_basis_open(ew_basis *basis, ew_lu *lu, const double *u)
{
    int terms = lu->job->question.source_terms, length = lu->n + terms;
    int most = length < EW_BASIS_MOST_STEPS ? length : EW_BASIS_MOST_STEPS;
    *basis = (ew_basis){
        lu, u, terms, length, most, .weights_norm = norm_of_weights(lu->job), .bytes = lu->bytes};
    if (ew_basis_provide(basis, &basis->hessenberg, (size_t)most * ((size_t)most + 1)) ||
        ew_basis_provide(basis, &basis->scratch, (size_t)length))
        return EXPWALK_EMEMORY;
    return ew_basis_provide(basis, &basis->vectors[0], (size_t)length);
}

void ew_basis_free(ew_basis *basis)
{
    for (int j = 0; j <= basis->most_steps; j++)
        free(basis->vectors[j]);
    free(basis->scratch);
    free(basis->scales);
    free(basis->hessenberg);
}

/* On [-1, 1), by Knuth's linear congruential generator. */
static double uniform(ew_basis *basis)
{
    basis->random = basis->random * 6364136223846793005u + 1442695040888963407u;
    return (double)(basis->random >> 11) * 0x1p-52 - 1;
}

static void disturb(ew_basis *basis, double *x)
{
    for (int i = 0; basis->noise > 0 && i < basis->length; i++)
        x[i] += x[i] * (basis->noise * uniform(basis));
}

/* A positive right-hand side excites the slow modes, where a solve errs most. */
void ew_basis_calibrate(ew_basis *basis, ew_refinement *rough, ew_refinement *fine)
{
    for (int32_t i = 0; i < basis->lu->n; i++)
        basis->scratch[i] = 2 + uniform(basis);
    ew_lu_calibrate(basis->lu, basis->scratch, basis->vectors[0], rough, fine);
}

/* b += weight * t^{k+1} f_k / k! */
static void add_source_term(const ew_basis *basis, int k, double weight, double *b)
{
    const ew_lu *lu = basis->lu;
    for (int power = 0; power <= k; power++)
        weight *= lu->time / (power ? power : 1);
    ew_add(lu->n, weight, lu->job->question.source + (ptrdiff_t)k * lu->n, b);
}

/* The unit is what the largest term adds to x, which in a stiff system is far below its norm. */
static void choose_source_unit(ew_basis *basis)
{
    int32_t n = basis->lu->n;
    double unit = 0, largest = 0, *b = basis->scratch, *x = basis->vectors[0];
    for (int k = 0; k < basis->terms; k++) {
        memset(b, 0, (size_t)n * sizeof *b);
        add_source_term(basis, k, 1, b);
        ew_lu_solve(basis->lu, 0, b, x);
        largest = fmax(largest, ew_safe_norm(n, b));
        unit = fmax(unit, ew_safe_norm(n, x));
    }
    basis->source_unit = unit;
    basis->source_size = unit > 0 ? largest / unit : 0;
}

static void measure_target(ew_basis *basis, int j)
{
    const expwalk_question *q = &basis->lu->job->question;
    const double *v = basis->vectors[j];
    int32_t n = basis->lu->n;
    double target = q->target == EXPWALK_ENTRY ? v[q->entry] * basis->weights_norm : 1,
           size = fabs(target);
    if (q->target != EXPWALK_ENTRY && q->target != EXPWALK_VECTOR) {
        ew_sum sum = {0};
        size = 0;
        for (int32_t i = 0; i < n; i++) {
            double term = q->target == EXPWALK_WEIGHTS ? q->weights[i] * v[i] : v[i];
            sum = ew_sum_plus(sum, term);
            size += fabs(term);
        }
        target = ew_sum_total(sum, 0);
    }
    basis->targets[j] = q->target == EXPWALK_MEAN ? target / n : target;
    basis->sizes[j] = q->target == EXPWALK_MEAN ? size / n : size;
}

static void to_scaled(const ew_basis *basis, double *x)
{
    for (int i = 0; basis->scales && i < basis->length; i++)
        x[i] /= basis->scales[i];
}

/* x = Zv, where x may be v. */
static void invert(ew_basis *basis, const double *v, double *x)
{
    int32_t n = basis->lu->n;
    double *b = memcpy(basis->scratch, v, (size_t)basis->length * sizeof *v);
    for (int i = 0; basis->scales && i < basis->length; i++)
        b[i] *= basis->scales[i];
    for (int k = 0; k < basis->terms; k++) {
        x[n + k] = (b[n + k] + (k ? k * x[n + k - 1] : 0)) / basis->lu->pole;
        if (basis->source_unit > 0)
            add_source_term(basis, k, x[n + k] / basis->source_unit, b);
    }
    disturb(basis, b);
    ew_lu_solve(basis->lu, basis->sweeps, b, x);
    to_scaled(basis, x);
}

static void load_start(ew_basis *basis, double *v)
{
    choose_source_unit(basis);
    memcpy(v, basis->u, (size_t)basis->lu->n * sizeof *v);
    for (int k = 0; k < basis->terms; k++)
        v[basis->lu->n + k] = k ? 0 : basis->source_unit;
}

expwalk_code ew_basis_equilibrate(ew_basis *basis, double distance)
{
    double *scales = NULL, *v = basis->vectors[0];
    if (ew_basis_provide(basis, &scales, (size_t)basis->length))
        return EXPWALK_EMEMORY;
    load_start(basis, v);
    for (int step = 0; step <= EULER_STEPS; step++) {
        if (step > 0) {
            invert(basis, v, v);
            ew_blend(basis->length, distance, v, 0, v);
        }
        for (int i = 0; i < basis->length; i++)
            scales[i] = fmax(scales[i], fmax(fabs(v[i]), least_scale));
    }
    basis->scales = scales;
    basis->weights_norm = scales[basis->lu->job->question.entry];
    return EXPWALK_OK;
}

void ew_basis_start(ew_basis *basis, int sweeps, double noise)
{
    basis->steps = 0;
    basis->sweeps = sweeps;
    basis->noise = noise;
    double *v = basis->vectors[0];
    load_start(basis, v);
    to_scaled(basis, v);
    basis->start_norm = normalise(basis->length, v);
    disturb(basis, v);
    measure_target(basis, 0);
}

/* Modified Gram-Schmidt, repeated while a pass removes most of x. No remainder is dropped until it
 * underflows, since a small entry may live in it alone. */
static void orthogonalise(ew_basis *basis, double *x, double *column)
{
    int m = basis->steps;
    memset(column, 0, (size_t)m * sizeof *column);
    double scale = normalise(basis->length, x), left = 0;
    while (left < 0.5 && scale >= DBL_MIN) {
        for (int j = 0; j < m; j++) {
            double overlap = ew_dot(basis->length, basis->vectors[j], x);
            ew_add(basis->length, -overlap, basis->vectors[j], x);
            column[j] += scale * overlap;
        }
        left = normalise(basis->length, x);
        scale *= left;
        ew_job_spend(basis->lu->job, (3 * m + 4) * ew_vector_work(basis->lu->job->op));
    }
    column[m] = scale < DBL_MIN || m == basis->length ? 0 : scale;
}

expwalk_code ew_basis_step(ew_basis *basis)
{
    int j = basis->steps;
    if (ew_basis_provide(basis, &basis->vectors[j + 1], (size_t)basis->length))
        return EXPWALK_EMEMORY;
    double *x = basis->vectors[++basis->steps];
    invert(basis, basis->vectors[j], x);
    orthogonalise(basis, x, ew_basis_entry(basis, 0, j));
    disturb(basis, x);
    measure_target(basis, j + 1);
    return EXPWALK_OK;
}

void ew_basis_combine(const ew_basis *basis, const double *y, double *x)
{
    for (int j = 0; j < basis->steps; j++)
        ew_blend(basis->lu->n, y[j], basis->vectors[j], j > 0, x);
    ew_job_spend(basis->lu->job, 2 * basis->steps * ew_vector_work(basis->lu->job->op));
}
