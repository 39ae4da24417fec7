#include "harness/sweep/heat.h"

#include <math.h>
#include <string.h>

#include "harness/sweep/arguments.h"
#include "harness/sweep/records.h"

enum {
    MAX_INTERVALS = 2048
};

/* Both u and the Laplacian separate, so the answer is the cube of a sum over the sine modes of one
 * axis: mode k decays at rate[k], and adds weight[k] to the target. */
typedef struct {
    int nx;
    double rate[MAX_INTERVALS], weight[MAX_INTERVALS];
} sine_modes;

static void find_modes(double delta, const char *target, sine_modes *modes)
{
    int nx = modes->nx;
    double spacing = 2 * delta / nx;
    for (int k = 1; k < nx; k++) {
        double overlap = 0, sum = 0;
        for (int j = 1; j < nx; j++) {
            double mode = sin(M_PI * (k * j % (2 * nx)) / nx);
            overlap += mode * exp(-pow(j * spacing - delta, 2));
            sum += mode;
        }
        double seen = !*target                     ? sin(M_PI * (k % 4) / 2)
                      : strcmp(target, "sum") == 0 ? sum
                                                   : sum / (nx - 1);
        modes->weight[k] = 2 * overlap / nx * seen;
        modes->rate[k] = pow(2 * sin(M_PI * k / (2 * nx)) / spacing, 2);
    }
}

static json_t *answer_at(const sine_modes *modes, double time)
{
    double axis = 0;
    for (int k = 1; k < modes->nx; k++)
        axis += modes->weight[k] * exp(-modes->rate[k] * time);
    double value = pow(axis, 3);
    return json_pack("{sf sf sf}", "time", time, "value", value, "error", 1e-13 * fabs(value));
}

static double number_or(double number, double otherwise)
{
    return isnan(number) ? otherwise : number;
}

static bool has_closed_form(const json_t *question)
{
    const char *problem = record_text(question, "problem");
    return (strcmp(problem, "heat") == 0 || strncmp(problem, "heat:", 5) == 0) &&
           !record_at(question, "entry") && !record_at(question, "weights") &&
           !record_at(question, "u") && !record_at(question, "source") &&
           !record_is(question, "target", "vector") && !(record_number(question, "time") < 0);
}

json_t *heat_reference(const json_t *question)
{
    if (!has_closed_form(question))
        return NULL;
    expwalk_error checked_before;
    json_t *parameters = point_parameters(question, &checked_before);
    double nx = word_number(record_text(parameters, "nx"));
    double delta = number_or(word_number(record_text(parameters, "delta")), 4);
    json_decref(parameters);
    if (!(nx >= 2 && nx <= MAX_INTERVALS))
        return NULL;
    sine_modes modes = {.nx = (int)nx};
    find_modes(delta, record_text(question, "target"), &modes);
    double time = number_or(record_number(question, "time"), 1);
    int times = (int)number_or(record_number(question, "times"), 1);
    json_t *series = json_array();
    for (int k = 1; k <= times; k++)
        json_array_append_new(series, answer_at(&modes, time * k / times));
    const json_t *last = json_array_get(series, times - 1);
    return json_pack("{ss sO sO so}", "method", "closed form", "value", record_at(last, "value"),
                     "error", record_at(last, "error"), "series", series);
}
