#include "tests/krylov/suite.h"

int main(void)
{
    return run_random_tests() + run_hard_tests() + run_large_tests() > 0;
}
