#include "layers/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "layers/layers.h"
#include "layers/packing.h"

/* One number is taken to be this much smaller than is typical of random weights. */
static const double number_margin = 10;
static const double least_rtol = 1e-10; /* below which a guess at the tolerance is not asked for */

static double modulus_at(const ew_job *job, size_t j)
{
    return hypot(job->result->values[j], job->result->values_imag[j]);
}

bool ew_column_is_met(const ew_job *job, int32_t column)
{
    for (int32_t k = 0; k < job->question.times; k++) {
        size_t j = ew_answer_index(job, k, column);
        if (!ew_job_entry_is_met(job, modulus_at(job, j), job->result->errors[j]))
            return false;
    }
    return true;
}

/* ew_job_ask, leaving the status of this answer alone, and the memory that the layer holds. */
static expwalk_code ask(ew_job *job, const expwalk_operator *op, const expwalk_question *question,
                        expwalk_options options, double held, expwalk_result **inner)
{
    *inner = NULL;
    held += ew_job_vector_bytes(job);
    if (ew_ranks_agree(&job->ranks, ew_job_fits(job, held + 1), job->error))
        return EXPWALK_EMEMORY;
    options.max_bytes -= options.max_bytes ? (size_t)held : 0;
    job->asked = 0;
    return ew_job_ask(job, op, question, &options, inner);
}

/* exp(-iHt) is summed to working precision, which costs few more terms and keeps the norm. */
expwalk_options ew_vector_options(const ew_job *job, int32_t count, bool skew, bool finest)
{
    expwalk_options options = job->options;
    double share = ew_job_by_entry(job) ? 1 : count > 1 ? 0.25 / sqrt(count) : 0.99;
    double guess = job->result->vector ? 1 : 1 / (number_margin * sqrt(job->op->n));
    bool guessed = guess == 1 || (!finest && options.rtol * guess >= least_rtol);
    options.full_precision |= skew || finest || (!guessed && options.rtol > 0);
    options.rtol *= share * (guessed ? guess : 1);
    options.eps *= M_SQRT1_2 / fmax(ew_weights_norm(job), 1e-300);
    options.each_entry = ew_job_by_entry(job);
    options.deterministic = true;
    return options;
}

/* Krylov cannot scale by a time of 0, so the block's factor is 0 instead. */
static void pass_no_time(expwalk_question *question)
{
    question->time = 1;
    question->source = NULL;
    question->source_terms = 0;
}

expwalk_code ew_ask_vector(ew_job *job, const expwalk_operator *op, int32_t first, int32_t count,
                           bool finest)
{
    ew_packing packing;
    expwalk_result *inner = NULL;
    expwalk_code code = ew_packing_open(&packing, job, first, count);
    if (!code) {
        if (job->question.time == 0 && op->kind == EW_BLOCK)
            pass_no_time(&packing.question);
        expwalk_options options =
            ew_vector_options(job, count, op->skew && ew_job_is_complex(job), finest);
        options.eps = fmin(options.eps * packing.least_scale, 1e300);
        code =
            ask(job, op, &packing.question, options, ew_packing_bytes(job, packing.width), &inner);
    }
    if (!code)
        ew_packing_read(&packing, inner, op->block.shift[1]);
    expwalk_result_free(inner);
    ew_packing_close(&packing);
    return code;
}

expwalk_code ew_ask_block(ew_job *job, const expwalk_operator *base, expwalk_operator block,
                          int32_t first, int32_t count, bool finest)
{
    ew_staging staging = {0};
    ew_block_set_width(&block, count * (ew_job_is_complex(job) ? 2 : 1));
    if (base->kind != EW_CALLBACK)
        return ew_ask_vector(job, &block, first, count, finest);
    block.block.staging = &staging;
    staging.y = ew_allocate((size_t)block.n, sizeof *staging.y, job->error);
    expwalk_code code =
        ew_ranks_agree(&job->ranks, staging.y ? EXPWALK_OK : EXPWALK_EMEMORY, job->error);
    if (!code)
        code = ew_ask_vector(job, &block, first, count, finest);
    free(staging.y);
    if (staging.code && job->error)
        *job->error = staging.error;
    return ew_ranks_agree(&job->ranks, staging.code ? staging.code : code, job->error);
}

static expwalk_question real_column(const ew_job *job, int32_t column)
{
    expwalk_question question = job->question;
    question.columns = 1;
    question.u.values += (size_t)column * (size_t)job->op->n;
    return question;
}

expwalk_code ew_ask_real_column(ew_job *job, int32_t column)
{
    expwalk_result *inner, *result = job->result;
    expwalk_question question = real_column(job, column);
    expwalk_code code = ask(job, job->op, &question, job->options, 0, &inner);
    size_t n = (size_t)job->op->n;
    for (int32_t k = 0; !code && k < question.times; k++) {
        size_t j = ew_answer_index(job, k, column);
        if (inner->errors[k] > result->errors[j] && inner->status != EXPWALK_CONVERGED)
            continue;
        result->values[j] = inner->values[k];
        result->errors[j] = inner->errors[k];
        if (result->vector)
            memcpy(result->vector + j * n, inner->vector + (size_t)k * n, n * sizeof(double));
    }
    expwalk_result_free(inner);
    return code;
}

/* What is known of the modulus spares a part that is nearly 0 a tolerance relative to itself. */
static expwalk_options part_options(const ew_job *job, int32_t column)
{
    expwalk_options options = job->options;
    double least = INFINITY;
    for (int32_t k = 0; k < job->question.times; k++) {
        size_t j = ew_answer_index(job, k, column);
        least = fmin(least, modulus_at(job, j) - job->result->errors[j]);
    }
    options.eps = fmax(options.eps, options.rtol * fmax(least, 0)) / 2;
    options.rtol /= 2;
    options.deterministic = true;
    return options;
}

expwalk_code ew_ask_parts(ew_job *job, const expwalk_operator *rows, int32_t column)
{
    ew_packing packing;
    expwalk_result *parts[2] = {NULL, NULL}, *result = job->result;
    expwalk_code code = ew_packing_open(&packing, job, column, 1);
    for (int imaginary = 0; !code && imaginary < 2; imaginary++) {
        ew_packing_ask_part(&packing, imaginary);
        code = ask(job, rows, &packing.question, part_options(job, column),
                   ew_packing_bytes(job, 2), &parts[imaginary]);
    }
    for (int32_t k = 0; !code && k < job->question.times; k++) {
        size_t j = ew_answer_index(job, k, column);
        double error = hypot(parts[0]->errors[k], parts[1]->errors[k]);
        if (error > result->errors[j])
            continue;
        result->values[j] = parts[0]->values[k];
        result->values_imag[j] = parts[1]->values[k];
        result->errors[j] = error;
    }
    expwalk_result_free(parts[0]);
    expwalk_result_free(parts[1]);
    ew_packing_close(&packing);
    return code;
}
