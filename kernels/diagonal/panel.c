/* A Gauss rule is a lower bound on its entry, and the remainder gives an upper one. The remainder
 * is cheap and the rule is not, so the rule is evaluated only once it might be good enough. */
#include "diagonal/panel.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double most_norm = 1e14;      /* of tA, beyond which rounding leaves nothing */
static const double loosest = 1e-2;        /* relative error that is aimed at */
static const double truncated_share = 0.5; /* of the tolerance that rounding leaves */
static const double node_terms = 150;      /* terms of a series that cost as much as a node */
static const double node_roundings = 64;   /* that the nodes may cost, where no weight is tiny */
static const double most_series = 1e9;     /* terms times steps */

enum {
    SPARE_STEPS = 200,
    STEPS_A_ROW = 8,  /* without rounding, 1 would end the recurrence */
    STEPS_A_TEST = 16 /* the steps grow by this part between two tests */
};

typedef struct {
    ew_spectrum_bounds bounds;
    ew_remainder remainder;
    double log_aim; /* the remainder that would do, if the entry is as large as it may be */
    bool done;
} lane;

double ew_panel_bytes(const ew_job *job, const expwalk_operator *op, int32_t most_rows)
{
    return ew_ball_bytes(op, most_rows) +
           (2.0 * EW_MOST_STEPS + EW_GAUSS_SCRATCH) * sizeof(ew_lanes) +
           2.0 * job->question.times * (sizeof(double) + EW_PANEL * sizeof(ew_wide));
}

expwalk_code ew_panel_open(ew_panel *panel, const ew_job *job, const expwalk_operator *op,
                           int32_t most_rows, double eps, double rtol)
{
    size_t times = (size_t)job->question.times;
    ew_lanes *lanes = ew_allocate(2 * EW_MOST_STEPS + EW_GAUSS_SCRATCH, sizeof *lanes, job->error);
    *panel = (ew_panel){job,
                        eps,
                        rtol,
                        log(eps),
                        (int)fmin(EW_MOST_STEPS, SPARE_STEPS + (double)STEPS_A_ROW * most_rows),
                        .rule.alpha = lanes,
                        .shares = ew_allocate(2 * times, sizeof(double), job->error),
                        .values = ew_allocate(2 * times * EW_PANEL, sizeof(ew_wide), job->error)};
    if (!lanes || !panel->shares || !panel->values)
        return EXPWALK_EMEMORY;
    panel->rule.beta = lanes + EW_MOST_STEPS;
    panel->rule.scratch = panel->rule.beta + EW_MOST_STEPS;
    for (size_t k = 0; k < times; k++) {
        panel->shares[k] = ew_job_time(job, (int32_t)k);
        panel->shares[times + k] = 2 * panel->shares[k];
    }
    return ew_ball_open(&panel->ball, op, job->question.time, most_rows, job->error);
}

void ew_panel_close(ew_panel *panel)
{
    ew_ball_close(&panel->ball);
    free(panel->rule.alpha);
    free(panel->shares);
    free(panel->values);
}

/* The relative error that rounding leaves where nothing cancels. */
static double rounding(const lane *own, double share, int steps)
{
    return DBL_EPSILON * (8 + steps + 4 * share * own->bounds.norm);
}

/* The remainder that is allowed beside an entry of this size; both are logarithms. */
static double log_allowed(const ew_panel *panel, const lane *own, double share, double log_entry)
{
    double relative = panel->rtol;
    if (panel->log_eps - log_entry > log(DBL_EPSILON))
        relative = fmax(relative, exp(panel->log_eps - log_entry));
    double rounded = rounding(own, share, panel->rule.steps);
    relative = panel->job->options.full_precision ? 0 : fmin(relative, loosest) - rounded;
    return log(fmax(truncated_share * relative, rounded / 16)) + log_entry;
}

static bool has_ended(const ew_panel *panel, int l)
{
    const ew_gauss *rule = &panel->rule;
    return rule->beta[rule->length[l] - 1].lane[l] == 0 || rule->steps == panel->most_steps;
}

static void step(ew_panel *panel, int count)
{
    ew_gauss *rule = &panel->rule;
    int k = rule->steps++;
    ew_ball_step(&panel->ball, &rule->alpha[k], &rule->beta[k]);
    for (int l = 0; l < count; l++)
        rule->length[l] += k == 0 || rule->beta[k - 1].lane[l] > 0;
}

/* Brings the remainders up to date, unless one is surely too large. */
static bool may_be_done(const ew_panel *panel, lane *lanes, int count)
{
    for (int l = 0; l < count; l++) {
        lane *own = &lanes[l];
        if (own->done)
            continue;
        own->remainder = ew_gauss_remainder(&panel->rule, l, own->remainder.z + 1);
        if (own->remainder.log_weight + own->remainder.z > own->log_aim && !has_ended(panel, l))
            return false;
    }
    return true;
}

/* Sets the rules at the job's times, and if asked at twice those. */
static void evaluate(ew_panel *panel, bool by_nodes, bool doubled)
{
    int32_t times = panel->job->question.times;
    for (ptrdiff_t twice = 0; twice <= doubled; twice++) {
        const double *s = panel->shares + twice * times;
        ew_wide *values = panel->values + twice * times * EW_PANEL;
        if (by_nodes)
            ew_gauss_by_nodes(&panel->rule, s, times, values);
        else
            ew_gauss_by_series(&panel->rule, panel->job, s, times, values);
    }
}

/* Whether the nodes have cost an entry both its tolerance and more than they should. */
static bool nodes_fall_short(const ew_panel *panel, const lane *lanes, int count)
{
    int32_t times = panel->job->question.times;
    for (int j = 0; j < count * times; j++) {
        double rtol = fmax(panel->rtol / 4,
                           node_roundings * rounding(&lanes[j / times], 1, panel->rule.steps));
        if (!lanes[j / times].done && !ew_wide_is_within(panel->values[j], panel->eps / 4, rtol))
            return true;
    }
    return false;
}

static void evaluate_cheaply(ew_panel *panel, const lane *lanes, int count)
{
    bool cancels = false;
    for (int l = 0; l < count; l++)
        cancels |= !lanes[l].done && lanes[l].bounds.cancels;
    double terms = ew_gauss_terms(&panel->rule), steps = panel->rule.steps;
    bool by_nodes = terms > node_terms * steps;
    evaluate(panel, by_nodes, cancels);
    if (by_nodes && terms * steps < most_series && nodes_fall_short(panel, lanes, count))
        evaluate(panel, false, cancels);
}

/* Where signs cancel, rounding is relative not to the entry but to the norm of its column, which is
 * the root of the entry at twice the time. */
static long double column_norm(const ew_wide *entry, const ew_wide *doubled)
{
    return sqrtl(doubled->value + doubled->error) * expl(doubled->scale / 2 - entry->scale);
}

/* Sets a lane's entries, and whether more steps could improve them. */
static void judge(const ew_panel *panel, lane *own, int l, ew_wide *entries)
{
    int32_t times = panel->job->question.times;
    const ew_wide *values = panel->values + (ptrdiff_t)l * times;
    own->done = true;
    for (int32_t k = 0; k < times; k++) {
        ew_wide entry = values[k];
        double share = panel->shares[k];
        double log_entry = log((double)(entry.value + entry.error)) + (double)entry.scale;
        double log_rest = own->remainder.log_weight + share * own->remainder.z;
        long double size = entry.value;
        if (own->bounds.cancels)
            size = fmaxl(size, column_norm(&entry, &values[(ptrdiff_t)times * EW_PANEL + k]));
        entry.error += rounding(own, share, panel->rule.length[l]) * size +
                       (entry.value + entry.error) * exp(log_rest - log_entry);
        entries[k] = entry.error >= 0 ? entry : (ew_wide){.error = INFINITY};
        own->done &= !(log_rest > log_allowed(panel, own, share, log_entry));
        if (k == times - 1 && !own->done)
            own->log_aim = log_allowed(panel, own, 1, fmax(log_entry, log_rest));
    }
    own->done |= has_ended(panel, l);
}

void ew_panel_solve(ew_panel *panel, const int32_t *rows, const ew_spectrum_bounds *bounds,
                    int count, ew_wide *entries)
{
    int32_t times = panel->job->question.times;
    ew_gauss *rule = &panel->rule;
    *rule = (ew_gauss){.alpha = rule->alpha, .beta = rule->beta, .scratch = rule->scratch};
    ew_ball_seed(&panel->ball, rows, count);
    lane lanes[EW_PANEL];
    int open = 0;
    for (int l = 0; l < count; l++) {
        lanes[l] = (lane){bounds[l], {0, bounds[l].ceiling}, .done = !(bounds[l].norm < most_norm)};
        rule->ceiling.lane[l] = bounds[l].ceiling;
        lanes[l].log_aim = log_allowed(panel, &lanes[l], 1, bounds[l].ceiling);
        if (lanes[l].done)
            ew_ball_drop(&panel->ball, l);
        open += !lanes[l].done;
    }
    for (int j = 0; j < count * times; j++)
        entries[j] = (ew_wide){.error = INFINITY};
    while (open > 0 && !ew_job_interrupted(panel->job)) {
        for (int more = rule->steps / STEPS_A_TEST; more >= 0 && rule->steps < panel->most_steps;
             more--)
            step(panel, count);
        if (!may_be_done(panel, lanes, count))
            continue;
        evaluate_cheaply(panel, lanes, count);
        for (int l = 0; l < count; l++)
            if (!lanes[l].done) {
                judge(panel, &lanes[l], l, entries + (ptrdiff_t)l * times);
                open -= lanes[l].done;
            }
    }
    panel->products += (uint64_t)rule->steps * (uint64_t)count;
}
