libharness_la_SOURCES += \
	harness/cli/report.c \
	harness/report/claims.c harness/report/claims.h \
	harness/report/escape.c \
	harness/report/fields.c harness/report/fields.h \
	harness/report/figure.c harness/report/figure.h \
	harness/report/files.c harness/report/files.h \
	harness/report/fit.c harness/report/fit.h \
	harness/report/groups.c \
	harness/report/html.c harness/report/html.h \
	harness/report/markup.h \
	harness/report/plot_data.c \
	harness/report/points.c harness/report/points.h \
	harness/report/published.c \
	harness/report/report.c harness/report/report.h \
	harness/report/rules_ratios.c \
	harness/report/rules_slopes.c \
	harness/report/settings.c harness/report/settings.h \
	harness/report/table.c harness/report/table.h \
	harness/report/table_lists.c \
	harness/report/table_points.c \
	harness/report/table_projection.c \
	harness/report/table_ratios.c \
	harness/report/values.c harness/report/values.h \
	harness/report/view.c harness/report/view.h \
	harness/report/write_table.c
