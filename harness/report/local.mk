libharness_la_SOURCES += \
	harness/report/fields.c harness/report/fields.h \
	harness/report/settings.c harness/report/settings.h \
	harness/report/values.c harness/report/values.h
