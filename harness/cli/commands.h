/* The subcommands. Each returns the exit status; with EXIT_REFUSED it leaves
 * the reason in *error for main() to print. */
#ifndef HARNESS_COMMANDS_H
#define HARNESS_COMMANDS_H

#include "harness/request/request.h"

enum {
    EXIT_DONE = 0,
    EXIT_NOT_MET = 1, /* ran, but the answer or the comparison falls short */
    EXIT_REFUSED = 2, /* bad usage, bad input, overflow or too little memory */
};

int command_solve(const harness_request *request, expwalk_error *error); /* and levels */
int command_export(const harness_request *request, expwalk_error *error);
int command_mesh(const harness_request *request, expwalk_error *error);
int command_run(const harness_request *request, expwalk_error *error);
int command_report(const harness_request *request, expwalk_error *error);
int command_compare(const harness_request *request, expwalk_error *error);

#endif
