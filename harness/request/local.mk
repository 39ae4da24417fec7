libharness_la_SOURCES += \
	harness/request/command_line.c harness/request/command_line.h \
	harness/request/kernels.c harness/request/kernels.h \
	harness/request/options.c harness/request/options.h \
	harness/request/request.c harness/request/request.h \
	harness/request/settings.c harness/request/settings.h \
	harness/request/template.c harness/request/template.h
