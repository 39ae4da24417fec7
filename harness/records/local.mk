libharness_la_SOURCES += \
	harness/records/answer.c harness/records/answer.h \
	harness/records/comparison.c harness/records/comparison.h \
	harness/records/format.c \
	harness/records/journal.c harness/records/journal.h \
	harness/records/records.c harness/records/records.h \
	harness/records/schema.c harness/records/schema.h \
	harness/records/summary.c harness/records/summary.h
