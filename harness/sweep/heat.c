#include "harness/sweep/heat.h"

#include <math.h>

enum {
    MAX_INTERVALS = 2048
};

/* Both u and the Laplacian separate, so the answer is the cube of a sum over the sine modes of one
 * axis: mode k decays at rate[k], and adds weight[k] to the target. */
typedef struct {
    int nx;
    double rate[MAX_INTERVALS], weight[MAX_INTERVALS];
} sine_modes;

static void find_modes(double delta, const problem_request *asked, sine_modes *modes)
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
        double seen = !asked->has_target             ? sin(M_PI * (k % 4) / 2)
                      : asked->target == EXPWALK_SUM ? sum
                                                     : sum / (nx - 1);
        modes->weight[k] = 2 * overlap / nx * seen;
        modes->rate[k] = pow(2 * sin(M_PI * k / (2 * nx)) / spacing, 2);
    }
}

static answer_time exact_at(const sine_modes *modes, double time)
{
    double axis = 0;
    for (int k = 1; k < modes->nx; k++)
        axis += modes->weight[k] * exp(-modes->rate[k] * time);
    double value = pow(axis, 3);
    return (answer_time){time, value, 1e-13 * fabs(value), NAN, NAN};
}

static double parameter(const sweep_point *point, const char *key, double otherwise)
{
    double number = word_number(scalar_text(settings_get(point->parameters, key)));
    return isnan(number) ? otherwise : number;
}

static bool has_closed_form(const problem_request *asked)
{
    return (word_is(asked->name, "heat") || word_starts(asked->name, "heat:")) &&
           (asked->target == EXPWALK_MEAN || asked->target == EXPWALK_SUM) && !asked->u_file &&
           !asked->source_file && !(asked->time < 0) && !(asked->scaled_time < 0) && !asked->at &&
           !asked->has_factor && !asked->laplacian && !asked->logarithm;
}

bool heat_reference(const sweep_point *point, reference_record *reference)
{
    const problem_request *asked = &point->request.problem;
    double nx = parameter(point, "nx", 0);
    if (!has_closed_form(asked) || nx < 2 || nx > MAX_INTERVALS)
        return false;
    sine_modes modes = {.nx = (int)nx};
    double delta = parameter(point, "delta", 4),
           norm = (nx > 2 ? 12 : 6) * pow(nx / (2 * delta), 2);
    find_modes(delta, asked, &modes);
    double time = asked->has_scaled_time ? asked->scaled_time / norm
                  : asked->has_time      ? asked->time
                                         : 1;
    for (int k = 1, times = asked->times ? asked->times : 1; k <= times; k++) {
        answer_time exact = exact_at(&modes, time * k / times);
        LIST_ADD(reference->result.series, exact);
        reference->result.value = exact.value;
        reference->result.error = exact.error;
    }
    reference->method = "closed form";
    return true;
}
