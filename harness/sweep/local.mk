libharness_la_SOURCES += \
	harness/sweep/allocation.c harness/sweep/allocation.h \
	harness/sweep/check.c harness/sweep/check.h \
	harness/sweep/command.c harness/sweep/command.h \
	harness/sweep/crowding.c harness/sweep/crowding.h \
	harness/sweep/experiment.c harness/sweep/experiment.h \
	harness/sweep/filter.c \
	harness/sweep/heat.c harness/sweep/heat.h \
	harness/sweep/ini.c harness/sweep/ini.h \
	harness/sweep/inputs.c harness/sweep/inputs.h \
	harness/sweep/launch.c harness/sweep/launch.h \
	harness/sweep/likwid.c harness/sweep/likwid.h \
	harness/sweep/lists.c harness/sweep/lists.h \
	harness/sweep/machine.c harness/sweep/machine.h \
	harness/sweep/outcome.c \
	harness/sweep/own_kernel.c harness/sweep/own_kernel.h \
	harness/sweep/patterns.c harness/sweep/patterns.h \
	harness/sweep/points.c \
	harness/sweep/progress.c harness/sweep/progress.h \
	harness/sweep/reference.c \
	harness/sweep/start.c \
	harness/sweep/sweep.c harness/sweep/sweep.h
