/* The two names, "targets" and "reference", that JSON fields and form parts may have. */
#ifndef API_BODY_FIELDS_H
#define API_BODY_FIELDS_H

#include "api/body/body.h"

/* False if a body of this role has no such field. */
bool field_side(body_role role, const char *field, tt_side *side);

/* `kind` says what bore the name. Returns false. */
bool refuse_field(problem *refusal, body_role role, const char *kind, const char *field);

#endif
