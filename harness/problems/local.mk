libharness_la_SOURCES += \
	harness/problems/builders.h \
	harness/problems/graph.c harness/problems/graph.h \
	harness/problems/heat.c \
	harness/problems/networks.c \
	harness/problems/problem.c harness/problems/problem.h \
	harness/problems/spec.c harness/problems/spec.h \
	harness/problems/store.c
