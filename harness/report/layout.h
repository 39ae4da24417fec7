/* Which views an experiment gets. */
#ifndef HARNESS_REPORT_LAYOUT_H
#define HARNESS_REPORT_LAYOUT_H

#include "harness/report/view.h"

/* In the page's order: one for each [report] section. If the experiment compares methods and
 * [report] has no more than a title and a caption, the parts of a comparison surround the main one.
 */
view_list views_of(const experiment_record *experiment, const view_context *context);

#endif
