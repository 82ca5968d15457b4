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

static uint64_t peak_of(tt_engine kind, const letters *text, uint64_t positions)
{
    const engine *candidate = engine_for(kind, text->alphabet);
    if (!candidate || positions > candidate->max_positions)
        return UINT64_MAX;
    return candidate->estimate(text, positions, PLANNED_THREADS).peak_bytes;
}

static uint64_t memory_allowed(const tt_build_options *options, uint64_t dawg_peak)
{
    if (options->max_memory != 0)
        return options->max_memory;
    return dawg_peak <= TRIFLING_BYTES ? UINT64_MAX : tt_memory_available();
}

/* The DAWG where it is quick to build and leaves half of the memory for the work to come. */
static tt_engine choose_engine(uint64_t positions, uint64_t dawg_peak, uint64_t compact_peak,
                               uint64_t allowed)
{
    bool comfortable = positions <= AUTO_DAWG_POSITIONS && dawg_peak <= allowed / 2;
    return comfortable || dawg_peak <= compact_peak ? TT_ENGINE_DAWG : TT_ENGINE_COMPACT;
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

static const char *remedy(bool compact_fits)
{
    return compact_fits ? "Use engine=compact, which fits."
                        : "Allow more memory, or split the reference and query the union of the "
                          "parts.";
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

    uint64_t positions = wanted.strands == TT_STRANDS_BOTH ? 2 * text.size : text.size;
    uint64_t dawg_peak = peak_of(TT_ENGINE_DAWG, &text, positions);
    uint64_t compact_peak = peak_of(TT_ENGINE_COMPACT, &text, positions);
    uint64_t allowed = memory_allowed(&wanted, dawg_peak);
    if (wanted.engine == TT_ENGINE_AUTO)
        wanted.engine = choose_engine(positions, dawg_peak, compact_peak, allowed);

    const engine *chosen = engine_for(wanted.engine, text.alphabet);
    bool compact_fits = compact_peak < allowed;
    if (positions > chosen->max_positions)
        return FAIL(error, TT_TOO_LARGE, "reference_too_large",
                    "The reference has %" PRIu64 " positions on its strands, and the %s engine "
                    "holds at most %" PRIu64 ". %s",
                    positions, tt_engine_name(wanted.engine), chosen->max_positions,
                    compact_fits ? remedy(true) : "Split it and query the union of the parts.");
    engine_cost cost = chosen->estimate(&text, positions, PLANNED_THREADS);
    if (cost.peak_bytes > allowed)
        return FAIL(error, TT_TOO_LARGE, "reference_too_large",
                    "Building this reference with the %s engine needs about %s of memory, and "
                    "only %s is available. %s",
                    tt_engine_name(wanted.engine), spell_size(cost.peak_bytes).text,
                    spell_size(allowed).text, remedy(compact_fits));
    *plan = (tt_build_plan){wanted.strands, wanted.engine, cost.bytes, cost.peak_bytes};
    return TT_OK;
}
