/* The subcommands. argv[0] is the subcommand's name. Each returns the exit status; with
 * EXIT_REFUSED it leaves the reason in *error for main() to print. */
#ifndef HARNESS_COMMANDS_H
#define HARNESS_COMMANDS_H

#include "harness/common/fail.h"

enum {
    EXIT_DONE = 0,
    EXIT_NOT_MET = 1, /* ran, but the answer or the comparison falls short */
    EXIT_REFUSED = 2, /* bad usage, bad input, overflow or too little memory */
};

int command_solve(int argc, char **argv, expwalk_error *error);
int command_levels(int argc, char **argv, expwalk_error *error);
int command_export(int argc, char **argv, expwalk_error *error);
int command_mesh(int argc, char **argv, expwalk_error *error);
int command_run(int argc, char **argv, expwalk_error *error);
int command_report(int argc, char **argv, expwalk_error *error);
int command_compare(int argc, char **argv, expwalk_error *error);

#endif
