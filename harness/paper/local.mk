libharness_la_SOURCES += \
	harness/paper/claims.c \
	harness/paper/paper.h \
	harness/paper/projection.c \
	harness/paper/rules.h \
	harness/paper/rules_ratios.c \
	harness/paper/rules_slopes.c
