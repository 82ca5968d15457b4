/* Choosing the strands and the engine, and refusing a build that cannot fit. */
#include <inttypes.h>
#include <stdio.h>

#include "core/base/choices.h"
#include "core/base/error.h"
#include "core/reference/engine.h"

/* Past this many positions a DAWG takes gigabytes, and minutes to build. */
#define AUTO_DAWG_POSITIONS UINT64_C(50000000)

/* A build this small is not worth asking the system about, which a one-off comparison would do for
 * every request. */
#define TRIFLING_BYTES (UINT64_C(32) << 20)

/* Further threads add little to any engine's peak. */
enum { PLANNED_THREADS = 2 };

/* The peak of an engine that cannot hold the reference in any memory. */
#define IMPOSSIBLE UINT64_MAX

typedef struct size_text {
    char text[32];
} size_text;

static size_text spell_size(uint64_t bytes)
{
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
    double size = (double)bytes / 1024;
    size_t unit = 0;
    for (; size >= 1024 && unit + 1 < sizeof units / sizeof *units; unit++)
        size /= 1024;
    size_text spelled;
    snprintf(spelled.text, sizeof spelled.text, "%.1f %s", size, units[unit]);
    return spelled;
}

static uint64_t positions_on(tt_strands strands, const letters *text)
{
    return strands == TT_STRANDS_BOTH ? 2 * text->size : text->size;
}

static tt_build_plan plan_with(tt_engine kind, tt_strands strands, const letters *text)
{
    const engine *candidate = engine_for(kind, text->alphabet);
    uint64_t positions = positions_on(strands, text);
    if (!candidate || positions > candidate->max_positions)
        return (tt_build_plan){strands, kind, IMPOSSIBLE, IMPOSSIBLE};
    engine_cost cost = candidate->estimate(text, positions, PLANNED_THREADS);
    return (tt_build_plan){strands, kind, cost.bytes, cost.peak_bytes};
}

static bool fits(tt_build_plan plan, uint64_t allowed)
{
    return plan.peak_bytes != IMPOSSIBLE && plan.peak_bytes <= allowed;
}

static uint64_t memory_allowed(const tt_build_options *options, uint64_t dawg_peak)
{
    if (options->max_memory != 0)
        return options->max_memory;
    return dawg_peak <= TRIFLING_BYTES ? UINT64_MAX : tt_memory_available();
}

/* By default, the DAWG where it is quick to build and leaves half of the memory for the work to
 * come. The compact engine's estimate samples the text, so it is made only when it matters. */
static tt_build_plan choose(tt_engine wanted, tt_build_plan dawg, const letters *text,
                            uint64_t allowed)
{
    bool comfortable =
        positions_on(dawg.strands, text) <= AUTO_DAWG_POSITIONS && fits(dawg, allowed / 2);
    if (wanted == TT_ENGINE_DAWG || (wanted == TT_ENGINE_AUTO && comfortable))
        return dawg;
    tt_build_plan compact = plan_with(TT_ENGINE_COMPACT, dawg.strands, text);
    return wanted == TT_ENGINE_AUTO && dawg.peak_bytes <= compact.peak_bytes ? dawg : compact;
}

static tt_status check_options(const tt_build_options *options, tt_alphabet alphabet,
                               tt_error *error)
{
    if ((unsigned)options->strands > TT_STRANDS_BOTH ||
        (unsigned)options->engine > TT_ENGINE_COMPACT)
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "The strands or the engine are none of those that this release knows.");
    if (!engine_for(TT_ENGINE_DAWG, alphabet))
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "The alphabet of a reference must be settled before it is built.");
    if (alphabet != TT_ALPHABET_DNA && options->engine == TT_ENGINE_COMPACT)
        return FAIL(error, TT_UNUSABLE, "engine_needs_dna",
                    "The compact engine takes only DNA, and this reference is %s. Leave out "
                    "engine=compact, or set alphabet=dna if it is DNA.",
                    tt_alphabet_name(alphabet));
    return TT_OK;
}

static tt_status refuse_plan(tt_build_plan plan, const letters *text, uint64_t allowed,
                             tt_error *error)
{
    static const char use_compact[] = "Use engine=compact, which fits.";
    bool compact_fits = plan.engine != TT_ENGINE_COMPACT &&
                        fits(plan_with(TT_ENGINE_COMPACT, plan.strands, text), allowed);
    if (plan.peak_bytes == IMPOSSIBLE)
        return FAIL(error, TT_TOO_LARGE, "reference_too_large",
                    "The reference has %" PRIu64 " positions on its strands, and the %s engine "
                    "holds at most %" PRIu64 ". %s",
                    positions_on(plan.strands, text), tt_engine_name(plan.engine),
                    engine_for(plan.engine, text->alphabet)->max_positions,
                    compact_fits ? use_compact : "Split it and query the union of the parts.");
    return FAIL(error, TT_TOO_LARGE, "reference_too_large",
                "Building this reference with the %s engine needs about %s of memory, and "
                "only %s is available. %s",
                tt_engine_name(plan.engine), spell_size(plan.peak_bytes).text,
                spell_size(allowed).text,
                compact_fits ? use_compact
                             : "Allow more memory, or split the reference and query the union of "
                               "the parts.");
}

tt_status tt_reference_plan(const tt_sequences *sequences, const tt_build_options *options,
                            tt_build_plan *plan, tt_error *error)
{
    tt_build_options wanted = options ? *options : (tt_build_options){0};
    letters text = sequences_letters(sequences);
    tt_status status = check_options(&wanted, text.alphabet, error);
    if (status == TT_OK)
        status = settle_strands(text.alphabet, &wanted.strands, error);
    if (status != TT_OK)
        return status;

    tt_build_plan dawg = plan_with(TT_ENGINE_DAWG, wanted.strands, &text);
    uint64_t allowed = memory_allowed(&wanted, dawg.peak_bytes);
    tt_build_plan chosen = choose(wanted.engine, dawg, &text, allowed);
    if (!fits(chosen, allowed))
        return refuse_plan(chosen, &text, allowed, error);
    *plan = chosen;
    return TT_OK;
}
