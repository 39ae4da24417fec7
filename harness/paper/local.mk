libharness_la_SOURCES += \
	harness/paper/bound.c \
	harness/paper/claims.c \
	harness/paper/paper.h \
	harness/paper/projection.c \
	harness/paper/projection.h \
	harness/paper/rules.h \
	harness/paper/rules_ratios.c \
	harness/paper/rules_slopes.c
