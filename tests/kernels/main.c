#include "tests/kernels/cases.h"

int main(void)
{
    return run_random_tests() + run_level_tests() + run_kernel_tests() + run_trust_tests() +
               run_markov_tests() + run_family_tests() + run_locality_tests() +
               run_interface_tests() >
           0;
}
