#include "tests/diagonal/suite.h"

int main(void)
{
    return run_entry_tests() + run_logarithm_tests() + run_interface_tests() > 0;
}
