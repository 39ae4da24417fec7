#include "diagonal/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dense/dense.h"

static const double ask_work = 3e4; /* nominal nanoseconds, of a question however small */

static double rows_for_dense(const ew_job *job)
{
    if (!ew_operator_has_rows(job->op) || ew_job_is_complex(job))
        return INFINITY;
    ew_job entry = *job;
    entry.question.target = EXPWALK_ENTRY;
    entry.question.entry = 0;
    entry.question.u = (expwalk_vector){.constant = 1};
    double row_work = job->deterministic->forecast(&entry).work + ask_work;
    entry.question.times = 1;
    entry.question.at = NULL;
    double work = job->question.times * ew_dense.forecast(&entry).work;
    if (job->named == &ew_dense && isfinite(work))
        return 0;
    return ew_job_is_named(job, "auto") ? work / row_work : INFINITY;
}

expwalk_code ew_units_open(ew_units *units, ew_diagonal_tally *tally)
{
    ew_job *job = tally->job;
    size_t times = (size_t)job->question.times;
    expwalk_options options = job->options;
    options.progress = NULL;
    options.region = NULL;
    options.deterministic = 1; /* a sampled entry is within its tolerance only on average */
    options.each_entry = 0;
    ew_wide *totals = ew_allocate(times, sizeof *totals, job->error);
    *units = (ew_units){tally, ew_ledger_new(job, &options, tally->rtol, totals),
                        .imaginary = ew_allocate_zeroed(times, sizeof(double), job->error),
                        .dense_rows = rows_for_dense(job)};
    ew_ranks_broadcast(&job->ranks, &units->dense_rows, sizeof units->dense_rows);
    if (!job->question.logarithm)
        units->ledger.options.eps = tally->eps;
    return ew_ranks_agree(&job->ranks, totals && units->imaginary ? EXPWALK_OK : EXPWALK_EMEMORY,
                          job->error);
}

void ew_units_close(ew_units *units)
{
    free(units->ledger.totals);
    free(units->imaginary);
    free(units->dense);
}

static double unit_at(void *row, int32_t i)
{
    return i == *(const int32_t *)row;
}

static expwalk_code ask_plainly(ew_units *units, const expwalk_question *question)
{
    ew_ledger *ledger = &units->ledger;
    expwalk_result *inner;
    expwalk_code code =
        ew_job_ask(ledger->job, ledger->job->op, question, &ledger->options, &inner);
    if (code)
        return code;
    for (int32_t k = 0; k < question->times; k++) {
        ledger->totals[k] = (ew_wide){inner->values[k], inner->errors[k], 0};
        units->imaginary[k] = inner->values_imag[k];
    }
    ledger->status = EXPWALK_CONVERGED;
    ew_ledger_doubt(ledger, inner->status, inner->message);
    expwalk_result_free(inner);
    return EXPWALK_OK;
}

static expwalk_code ask(ew_units *units, int32_t row)
{
    expwalk_question question = units->ledger.job->question;
    question.target = EXPWALK_ENTRY;
    question.entry = row;
    question.u = (expwalk_vector){.at = unit_at, .context = &row, .bound = 1};
    question.is_complex = 0;
    return question.logarithm ? ew_ledger_solve(&units->ledger, &question)
                              : ask_plainly(units, &question);
}

/* Tries the next precision. Without the memory for it, the rows are asked for one by one. */
static void exponentiate(ew_units *units)
{
    ew_job *job = units->tally->job;
    size_t count = (size_t)job->op->n * (size_t)job->question.times;
    if (!units->dense &&
        !ew_job_fits(job, ew_job_vector_bytes(job) + (double)count * sizeof(ew_wide)))
        units->dense = ew_allocate(count, sizeof(ew_wide), NULL);
    bool pairs = units->precisions++ > 0;
    if (ew_ranks_agree(&job->ranks, units->dense ? EXPWALK_OK : EXPWALK_EMEMORY, NULL) ||
        !units->dense) {
        units->dense_rows = INFINITY;
        return;
    }
    for (size_t j = 0; !pairs && j < count; j++)
        units->dense[j] = (ew_wide){.error = INFINITY};
    job->result->kernel = ew_dense.shown.name;
    if (job->ranks.rank == 0)
        ew_dense_diagonal(job, pairs, units->dense);
    ew_ranks_broadcast(&job->ranks, units->dense, count * sizeof(ew_wide));
}

/* The row's entries, if a dense exponential is worth so many rows and meets the tolerance. */
static const ew_wide *dense_entries(ew_units *units, int32_t row, double rows)
{
    size_t first = (size_t)row * (size_t)units->tally->job->question.times;
    while (rows >= units->dense_rows) {
        if (units->precisions > 0 && ew_tally_accepts(units->tally, units->dense + first))
            return units->dense + first;
        if (units->precisions == 2)
            break;
        exponentiate(units);
    }
    return NULL;
}

expwalk_code ew_units_solve(ew_units *units, int32_t row, const ew_wide *known)
{
    ew_ledger *ledger = &units->ledger;
    ew_diagonal_tally *tally = units->tally;
    units->asked++;
    const ew_wide *dense = dense_entries(units, row, known ? units->asked : tally->job->op->n);
    if (dense)
        return ew_tally_add(tally, row, dense, NULL);
    units->vectors++;
    expwalk_code code = ask(units, row);
    if (code)
        return code;
    if (ledger->status == EXPWALK_BUDGET) {
        tally->status = EXPWALK_BUDGET;
        return EXPWALK_OK;
    }
    if (ledger->status != EXPWALK_CONVERGED)
        ew_tally_doubt(tally, row, ledger->why);
    bool keeps = known && ledger->status != EXPWALK_CONVERGED && ew_wide_is_within(*known, 0, 1);
    return ew_tally_add(tally, row, keeps ? known : ledger->totals, units->imaginary);
}
