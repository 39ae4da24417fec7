TESTS += tests/scale/projection.sh
EXTRA_DIST += tests/scale/projection.sh tests/scale/splits.sh tests/scale/small-folder.sh
if HAVE_CMOCKA
check_PROGRAMS += tests/scale/schedule
TESTS += tests/scale/schedule
tests_scale_schedule_SOURCES = tests/scale/schedule.c tests/scale/cases.c tests/scale/cases.h
endif
if HAVE_MPI
TESTS += tests/scale/splits.sh tests/scale/small-folder.sh
check_PROGRAMS += tests/scale/ranks tests/scale/windows
tests_scale_ranks_SOURCES = tests/scale/ranks.c tests/scale/cases.c tests/scale/cases.h
tests_scale_ranks_LDADD = libkernels.la
tests_scale_windows_LDADD = libkernels.la
endif
