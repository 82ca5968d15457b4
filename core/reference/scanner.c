/* The real-time scanner: bytes in, one step of the engine a letter, occurrences out. */
#include <inttypes.h>
#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/reference/reference.h"

struct tt_scanner {
    const tt_reference *reference;
    tt_occurrence_handler *report;
    void *context;
    scan_state state;
    uint64_t position, link_steps;
    uint8_t character[UTF8_MAX_SIZE]; /* the bytes so far of one that a chunk may have cut */
    size_t character_size;
};

tt_status tt_scanner_new(const tt_reference *reference, tt_occurrence_handler *report,
                         void *context, tt_scanner **scanner, tt_error *error)
{
    if (!reference->engine->step)
        return FAIL(error, TT_UNUSABLE, "not_real_time",
                    "The %s engine cannot bound its work for each letter. Build the reference with "
                    "the dawg engine, or use tt_scan.",
                    tt_engine_name(reference->info.engine));
    tt_scanner *made = malloc(sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(error);
    *made = (tt_scanner){.reference = reference, .report = report, .context = context};
    *scanner = made;
    return TT_OK;
}

static tt_status take_character(tt_scanner *scanner, uint32_t code_point, tt_error *error)
{
    const tt_reference *reference = scanner->reference;
    uint32_t letter;
    character_role role = alphabet_classify(reference->info.alphabet, code_point, &letter);
    if (role == CHARACTER_REFUSED)
        return FAIL(error, TT_UNUSABLE, "invalid_character",
                    "The character U+%04" PRIX32 " at position %" PRIu64
                    " is not in the %s alphabet.",
                    code_point, scanner->position, tt_alphabet_name(reference->info.alphabet));
    if (role != CHARACTER_LETTER && role != CHARACTER_BREAK)
        return TT_OK;
    uint64_t length =
        reference->engine->step(&reference->index, &scanner->state,
                                role == CHARACTER_BREAK ? BREAK : letter, &scanner->link_steps);
    uint64_t end = ++scanner->position;
    if (length > 0)
        scanner->report(scanner->context, (tt_span){length < end ? end - length : 0, end});
    return TT_OK;
}

tt_status tt_scanner_feed(tt_scanner *scanner, const char *bytes, size_t size, tt_error *error)
{
    tt_status status = TT_OK;
    for (size_t i = 0; i < size && status == TT_OK; i++) {
        uint32_t code_point;
        scanner->character[scanner->character_size++] = (uint8_t)bytes[i];
        int decoded = utf8_decode(scanner->character, scanner->character_size, &code_point);
        if (decoded == UTF8_INCOMPLETE)
            continue;
        scanner->character_size = 0;
        status = decoded == UTF8_INVALID
                     ? FAIL(error, TT_MALFORMED, "invalid_encoding",
                            "The bytes at position %" PRIu64 " are not UTF-8.", scanner->position)
                     : take_character(scanner, code_point, error);
    }
    return status;
}

void tt_scanner_reset(tt_scanner *scanner)
{
    scanner->state = (scan_state){0};
    scanner->position = 0;
    scanner->character_size = 0;
}

uint64_t tt_scanner_link_steps(const tt_scanner *scanner)
{
    return scanner->link_steps;
}

void tt_scanner_free(tt_scanner *scanner)
{
    free(scanner);
}
