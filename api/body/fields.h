/* The two names, "targets" and "reference", that JSON fields and form parts may have. */
#ifndef API_BODY_FIELDS_H
#define API_BODY_FIELDS_H

#include "api/base/text.h"
#include "api/body/body.h"

/* False if a body of this role has no such field. */
bool field_side(body_role role, const char *field, tt_side *side);

/* As field_side, for a form's part, which may also be "targets[NAME]". Stores that name, or else
 * an empty one. */
bool part_side(body_role role, const char *part, tt_side *side, char sample[SAMPLE_NAME_SIZE]);

/* `kind` says what bore the name. Returns false. */
bool refuse_field(problem *refusal, body_role role, const char *kind, const char *field);

#endif
