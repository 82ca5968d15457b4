#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "api/problem.h"

static void expect_document(const problem *refusal, const char *expected)
{
    char *document = problem_document(refusal);
    cr_expect_str_eq(document, expected);
    free(document);
}

Test(problem, library_error_keeps_its_code_and_place)
{
    tt_error error = {TT_UNUSABLE, "bad_letter", "No \"!\" here.", 8, "s2"};
    problem refusal;
    cr_expect_not(problem_from_error(&refusal, &error));
    expect_document(&refusal,
                    "{\"status\":422,\"title\":\"Unprocessable Content\",\"code\":\"bad_letter\","
                    "\"detail\":\"No \\\"!\\\" here.\",\"line\":8,\"record\":\"s2\"}");
}

Test(problem, unknown_place_is_left_out)
{
    problem refusal;
    problem_set(&refusal, 404, "gone", "It is %s.", "gone");
    expect_document(
        &refusal,
        "{\"status\":404,\"title\":\"Not Found\",\"code\":\"gone\",\"detail\":\"It is gone.\"}");
}

Test(problem, detail_stays_valid_utf8)
{
    problem refusal;
    problem_set(&refusal, 400, "bad", "%s", "é \xFF \xC0\x80 \xED\xA0\x80 🧬 \xE2\x82");
    cr_expect_str_eq(refusal.detail, "é ? ?? ??? 🧬 ??");
}

Test(problem, detail_can_quote_itself)
{
    problem refusal;
    problem_set(&refusal, 400, "bad", "cause");
    problem_set(&refusal, refusal.status, refusal.code, "file: %s", refusal.detail);
    cr_expect_str_eq(refusal.detail, "file: cause");
}
