/* A scan against several references: one scan each, and a merge. */
#ifndef CORE_REFERENCE_UNION_SCAN_H
#define CORE_REFERENCE_UNION_SCAN_H

#include "core/reference/scan.h"

TT_MUST_CHECK tt_status union_check(const tt_reference *const *references, size_t count,
                                    tt_error *error);

/* tt_scan_union for checked references, where `first` is the scan against the first of them. */
TT_MUST_CHECK tt_status union_finish(partial_scan *first, const tt_reference *const *references,
                                     size_t count, const tt_sequences *targets,
                                     const tt_control *control, tt_occurrences **found,
                                     tt_error *error);

#endif
