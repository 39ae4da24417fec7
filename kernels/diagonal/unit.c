#include "diagonal/unit.h"

#include <math.h>
#include <stdlib.h>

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
                        .imaginary = ew_allocate_zeroed(times, sizeof(double), job->error)};
    if (!job->question.logarithm)
        units->ledger.options.eps = tally->eps;
    return ew_ranks_agree(&job->ranks, totals && units->imaginary ? EXPWALK_OK : EXPWALK_EMEMORY,
                          job->error);
}

void ew_units_close(ew_units *units)
{
    free(units->ledger.totals);
    free(units->imaginary);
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

expwalk_code ew_units_solve(ew_units *units, int32_t row, const ew_wide *known)
{
    ew_ledger *ledger = &units->ledger;
    ew_diagonal_tally *tally = units->tally;
    expwalk_code code = ask(units, row);
    if (code)
        return code;
    units->asked++;
    if (ledger->status == EXPWALK_BUDGET) {
        tally->status = EXPWALK_BUDGET;
        return EXPWALK_OK;
    }
    if (ledger->status != EXPWALK_CONVERGED)
        ew_tally_doubt(tally, row, ledger->why);
    bool keeps = known && ledger->status != EXPWALK_CONVERGED && ew_wide_is_within(*known, 0, 1);
    return ew_tally_add(tally, row, keeps ? known : ledger->totals, units->imaginary);
}
