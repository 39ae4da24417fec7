/* exp(tA)u by STEPS steps of the Taylor series of degree 20. Arguments: MATRIX U TIME OUT STEPS. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    FILE *a = argc == 6 ? fopen(argv[1], "r") : NULL, *u = a ? fopen(argv[2], "r") : NULL;
    FILE *out = u ? fopen(argv[4], "w") : NULL;
    size_t n, count, read = 0;
    if (!out || fscanf(a, "%*[^\n] %zu %*u %zu", &n, &count) != 2)
        return 1;
    size_t(*at)[2] = calloc(count + 1, sizeof *at);
    double *entry = calloc(count + 3 * n, sizeof *entry);
    if (!at || !entry)
        abort();
    double *x = entry + count, *term = x + n, *next = term + n;
    for (size_t e = 0; e < count; e++)
        read += fscanf(a, "%zu %zu %lf", &at[e][0], &at[e][1], &entry[e]) == 3;
    for (size_t i = 0; i < n; i++)
        read += fscanf(u, "%lf", &x[i]) == 1;
    double steps = strtod(argv[5], NULL), h = strtod(argv[3], NULL) / steps;
    for (int step = 0; step < steps; step++)
        for (int k = 1; k <= 20; k++) { /* the term (hA)^k x / k! */
            for (size_t e = 0; e < count; e++)
                next[at[e][0] - 1] += entry[e] * (k == 1 ? x : term)[at[e][1] - 1];
            for (size_t i = 0; i < n; i++) {
                x[i] += term[i] = next[i] * h / k;
                next[i] = 0;
            }
        }
    for (size_t i = 0; i < n; i++)
        fprintf(out, "%.17g\n", x[i]);
    printf("{\"products\": %.0f}\n", 20 * steps);
    free(at);
    free(entry);
    return fclose(out) || read != count + n;
}
