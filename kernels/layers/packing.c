#include "layers/packing.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/sum.h"

enum {
    MOST_SCALING = 900 /* bits */
};

/* Number i of one of the question's arrays. */
static double complex number_at(const expwalk_question *q, const double *numbers, size_t i)
{
    return q->is_complex ? CMPLX(numbers[2 * i], numbers[2 * i + 1]) : numbers[i];
}

static double complex start_at(const ew_job *job, int32_t column, int32_t i)
{
    const expwalk_question *q = &job->question;
    return q->u.values ? number_at(q, q->u.values, (size_t)column * (size_t)job->op->n + (size_t)i)
                       : ew_vector_at(&q->u, i);
}

static double complex weight_at(const ew_job *job, int32_t i)
{
    const expwalk_question *q = &job->question;
    return q->target == EXPWALK_WEIGHTS ? number_at(q, q->weights, (size_t)i)
                                        : ew_job_weight(job, i);
}

static long double squared(double complex a)
{
    return (long double)creal(a) * creal(a) + (long double)cimag(a) * cimag(a);
}

double ew_weights_norm(const ew_job *job)
{
    expwalk_target target = job->question.target;
    if (target == EXPWALK_VECTOR || target == EXPWALK_ENTRY)
        return 1;
    long double squares = 0;
    for (int32_t i = 0; i < job->op->n; i++)
        squares += squared(weight_at(job, i));
    return (double)sqrtl(squares);
}

/* A source, which the columns share, counts as their size. */
static double scale_of(const ew_packing *p, int32_t column)
{
    if (p->job->question.source || p->count == 1)
        return 1;
    long double squares = 0;
    for (int32_t i = 0; i < p->job->op->n; i++)
        squares += squared(start_at(p->job, column, i));
    return squares > 0
               ? exp2(fmax(-MOST_SCALING, fmin(-floor(ilogbl(squares) / 2.0), MOST_SCALING)))
               : 0;
}

static void put(const ew_packing *p, double *vector, int32_t i, int32_t column, double complex a)
{
    double *place = vector + (size_t)i * (size_t)p->width + (size_t)column * (size_t)p->parts;
    place[0] = creal(a);
    if (p->parts == 2)
        place[1] = cimag(a);
}

/* u, the source, and room for the weights of a part. */
double ew_packing_bytes(const ew_job *job, int width)
{
    return 8.0 * job->op->n * width * (2 + job->question.source_terms);
}

expwalk_code ew_packing_open(ew_packing *p, ew_job *job, int32_t first, int32_t count)
{
    const expwalk_question *q = &job->question;
    int parts = ew_job_is_complex(job) ? 2 : 1;
    *p = (ew_packing){job,           first, count, parts, parts * count, .least_scale = DBL_MAX,
                      .question = *q};
    size_t n = (size_t)job->op->n, length = n * (size_t)p->width;
    p->numbers = ew_allocate((size_t)ew_packing_bytes(job, p->width), 1, job->error);
    if (ew_ranks_agree(&job->ranks, p->numbers ? EXPWALK_OK : EXPWALK_EMEMORY, job->error) ||
        !p->numbers)
        return EXPWALK_EMEMORY;
    for (int32_t c = 0; c < count; c++) {
        p->scales[c] = scale_of(p, first + c);
        p->least_scale = fmin(p->least_scale, p->scales[c] > 0 ? p->scales[c] : DBL_MAX);
    }
    for (int32_t i = 0; i < job->op->n; i++)
        for (int32_t c = 0; c < count; c++) {
            put(p, p->numbers, i, c, p->scales[c] * start_at(job, first + c, i));
            for (size_t k = 0; k < (size_t)q->source_terms; k++)
                put(p, p->numbers + (2 + k) * length, i, c,
                    number_at(q, q->source, k * n + (size_t)i));
        }
    p->question.target = EXPWALK_VECTOR;
    p->question.u = (expwalk_vector){.values = p->numbers};
    p->question.source = q->source ? p->numbers + 2 * length : NULL;
    p->question.columns = 1;
    p->question.is_complex = false;
    p->question.factor = 1;
    p->question.factor_imag = 0;
    return EXPWALK_OK;
}

void ew_packing_close(ew_packing *p)
{
    free(p->numbers);
}

/* Entry i of a column, times `factor`. */
static double complex entry_at(const ew_packing *p, const double *x, int32_t i,
                               double complex factor)
{
    const double *place = x + (size_t)i * (size_t)p->width;
    double real = place[0], imaginary = p->parts == 2 ? place[1] : 0;
    return CMPLX(creal(factor) * real - cimag(factor) * imaginary,
                 creal(factor) * imaginary + cimag(factor) * real);
}

/* Leaves the column as answer j, and returns its value. `size` is what its rounding follows. */
static double complex read_column(const ew_packing *p, const double *x, double complex factor,
                                  size_t j, double *size)
{
    const ew_job *job = p->job;
    const expwalk_question *q = &job->question;
    double *vector = job->result->vector;
    int32_t first = q->target == EXPWALK_ENTRY ? q->entry : 0;
    int32_t end = q->target == EXPWALK_ENTRY ? first + 1 : job->op->n;
    long double squares = 0;
    ew_sum real = {0}, imaginary = {0};
    *size = 0;
    for (int32_t i = first; i < end; i++) {
        double complex a = entry_at(p, x, i, factor);
        if (vector) {
            double *place = vector + (j * (size_t)job->op->n + (size_t)i) * (size_t)p->parts;
            place[p->parts - 1] = cimag(a);
            place[0] = creal(a);
            squares += squared(a);
            continue;
        }
        a *= weight_at(job, i);
        real = ew_sum_plus(real, creal(a));
        imaginary = ew_sum_plus(imaginary, cimag(a));
        *size += fabs(creal(a)) + fabs(cimag(a));
    }
    if (vector)
        return *size = (double)sqrtl(squares);
    return CMPLX(ew_sum_total(real, 0), ew_sum_total(imaginary, 0));
}

/* The error of the whole vector may all lie in any one column. */
void ew_packing_read(const ew_packing *p, const expwalk_result *inner, double shift)
{
    const ew_job *job = p->job;
    expwalk_result *result = job->result;
    double weights = ew_weights_norm(job);
    for (int32_t k = 0; k < result->times; k++) {
        const double *x = inner->vector + (size_t)k * (size_t)job->op->n * (size_t)p->width;
        double angle = -shift * ew_job_time_at(job, k), size;
        for (int32_t c = 0; c < p->count; c++) {
            size_t j = (size_t)k * (size_t)result->columns + (size_t)(p->first + c);
            double scale = p->scales[c] > 0 ? 1 / p->scales[c] : 0;
            double error = scale > 0 && weights > 0 ? weights * inner->errors[k] * scale : 0;
            if (error > result->errors[j])
                continue;
            double complex value = read_column(p, x + (ptrdiff_t)c * p->parts,
                                               scale * CMPLX(cos(angle), sin(angle)), j, &size);
            double roundings = (result->vector ? 0 : 2) + (angle != 0 ? 2 + 2 * fabs(angle) : 0);
            result->values[j] = creal(value);
            result->values_imag[j] = cimag(value);
            result->errors[j] = error + (roundings > 0 ? roundings * DBL_EPSILON * size : 0);
        }
    }
}

void ew_packing_ask_part(ew_packing *p, bool imaginary)
{
    const ew_job *job = p->job;
    if (job->question.target == EXPWALK_ENTRY) {
        p->question.target = EXPWALK_ENTRY;
        p->question.entry = 2 * job->question.entry + imaginary;
        return;
    }
    double *weights = p->numbers + 2 * (size_t)job->op->n;
    for (int32_t i = 0; i < job->op->n; i++) {
        double complex w = weight_at(job, i);
        put(p, weights, i, 0, imaginary ? CMPLX(cimag(w), creal(w)) : conj(w));
    }
    p->question.target = EXPWALK_WEIGHTS;
    p->question.weights = weights;
}
