/* Gives each letter of the target to at most one candidate. The best candidate takes all that it
 * covers; each later one takes the longest stretch that is still free, its *core*. So a chain of
 * matches wins over a longer match in another copy of a repeat. Where two neighbours overlap, they
 * part where that costs least, and neither is sure of the letters that both could have. */
#include "core/align/placing.h"
#include "core/result/bit_vector.h"

/* Beyond the shortest seed, for a score that chance does not reach in a target of any length. */
enum { BEYOND_CHANCE = 6 };

static int best_first(const void *one, const void *other)
{
    const alignment *a = one, *b = other;
    if (a->score != b->score)
        return ORDER(b->score, a->score);
    if (a->target_span.start != b->target_span.start)
        return ORDER(a->target_span.start, b->target_span.start);
    return a->record != b->record ? ORDER(a->record, b->record)
                                  : ORDER(a->span.start, b->span.start);
}

static int in_order(const void *one, const void *other)
{
    return ORDER(((const tile *)one)->core.start, ((const tile *)other)->core.start);
}

static stretch longest_free(const placer *self, stretch span)
{
    const uint64_t *visited = self->visited.memory.data;
    stretch given = as_given(self, span), longest = {0, 0};
    for (uint64_t at = (uint64_t)given.start, end = (uint64_t)given.end; at < end;) {
        uint64_t start = find_bit(visited, at, end, false);
        at = find_bit(visited, start, end, true);
        /* A tie goes to the first on the strand in hand. */
        if ((int64_t)(at - start) + self->view.mirrored > stretch_length(longest))
            longest = (stretch){(int64_t)start, (int64_t)at};
    }
    return as_given(self, longest);
}

/* Chance grows with the target: by one letter for each fourfold. */
static int64_t least_score(const placer *self)
{
    int64_t length = self->view.length;
    int64_t beyond = most(BEYOND_CHANCE, bit_width((uint64_t)length) / 2 + 2);
    return least(self->shortest_seed + beyond, most(self->shortest_seed, length * 2 / 3));
}

/* A candidate that gets a core is marked by a `sure` that is not empty. */
static bool deal_cores(placer *self)
{
    memset(self->visited.memory.data, 0, self->visited.count * sizeof(uint64_t));
    list_sort(&self->candidates, sizeof(alignment), best_first);
    for (size_t i = 0; i < self->candidates.count; i++) {
        alignment *candidate = &LIST_ITEMS(&self->candidates, alignment)[i];
        tile laid = {*candidate, longest_free(self, candidate->target_span)};
        if (stretch_length(laid.core) < self->shortest_seed)
            continue;
        alignment part = *candidate;
        alignment_clip(&part, placer_edits(self), laid.core);
        if (part.score < least_score(self))
            continue;
        candidate->sure = laid.whole.sure = candidate->target_span;
        if (!LIST_ADD(&self->tiles, laid))
            return false;
        mark_visited(self, laid.core);
    }
    list_sort(&self->tiles, sizeof(tile), in_order);
    return true;
}

static int64_t overlap(stretch a, stretch b)
{
    return least(a.end, b.end) - most(a.start, b.start);
}

static tile *tile_at(const placer *self, int64_t position)
{
    tile *tiles = LIST_ITEMS(&self->tiles, tile);
    size_t low = 0, high = self->tiles.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(tiles[middle].core.start <= position ? &low : &high) = middle;
    }
    return tiles + low;
}

/* Two candidates that grew from either side of a circle's origin count from different rounds. */
static bool lie_in_one_place(const placer *self, const alignment *one, const alignment *other)
{
    if (one->record != other->record || one->reverse != other->reverse)
        return false;
    strand record = strand_of_record(self->reference, one->record);
    stretch span = one->span;
    if (record.circular) {
        int64_t half = record.length / 2;
        span.start = other->span.start +
                     wrapped(span.start - other->span.start + half, record.length) - half;
        span.end = span.start + stretch_length(one->span);
    }
    return 2 * overlap(span, other->span) > stretch_length(span);
}

/* The more a tile itself differs, the less a small lead over another place says. */
static void weigh_rivals(const placer *self)
{
    for (size_t i = 0; i < self->candidates.count; i++) {
        const alignment *other = &LIST_ITEMS(&self->candidates, alignment)[i];
        if (stretch_length(other->sure) > 0)
            continue;
        alignment *held =
            &tile_at(self, (other->target_span.start + other->target_span.end) / 2)->whole;
        int64_t margin = MISMATCH_PENALTY + (stretch_length(held->target_span) - held->score) / 2;
        if (!lie_in_one_place(self, other, held) && other->score > held->score - margin &&
            4 * overlap(other->target_span, held->target_span) >
                3 * stretch_length(held->target_span))
            held->rivalled = true;
    }
}

/* Both ways, since a tile that has been rescued can rescue the next. */
static bool rescue_tiles(placer *self)
{
    tile *tiles = LIST_ITEMS(&self->tiles, tile);
    bool done = true;
    for (size_t i = 1; done && i < self->tiles.count; i++)
        done = rescue_tile(self, &tiles[i], &tiles[i - 1].whole);
    for (size_t i = self->tiles.count - 1; done && i > 0; i--)
        done = rescue_tile(self, &tiles[i - 1], &tiles[i].whole);
    return done;
}

/* A tile that its two neighbours cover between them is another copy of what they share. */
static void drop_redundant(placer *self)
{
    tile *tiles = LIST_ITEMS(&self->tiles, tile);
    size_t kept = 1;
    for (size_t i = 1; i < self->tiles.count; i++) {
        const alignment *before = &tiles[kept - 1].whole;
        const alignment *after = i + 1 < self->tiles.count ? &tiles[i + 1].whole : NULL;
        if (!after || before->target_span.end < after->target_span.start ||
            before->record != after->record || before->reverse != after->reverse)
            tiles[kept++] = tiles[i];
    }
    self->tiles.count = kept;
}

/* The position in `zone` that leaves the least penalty to `before` before it and `after` after. */
static int64_t cheapest_parting(const edit *edits, const alignment *before, const alignment *after,
                                stretch zone)
{
    const edit *mine = edits + before->first_edit, *theirs = edits + after->first_edit;
    size_t i = edits_after(mine, before->edit_count, zone.start);
    int64_t parting = zone.start, gain = 0, best = 0;
    for (size_t j = edits_after(theirs, after->edit_count, zone.start); j < after->edit_count;
         j++) {
        int64_t at = edit_target_end(&theirs[j]);
        if (at > zone.end)
            break;
        gain += edit_penalty(&theirs[j]);
        for (; i < before->edit_count && mine[i].target < at; i++)
            gain -= edit_penalty(&mine[i]);
        if (gain > best) {
            best = gain;
            parting = at;
        }
    }
    return parting;
}

static void part_neighbours(const placer *self, tile *before, tile *after)
{
    alignment *first = &before->whole, *second = &after->whole;
    stretch shared = {second->target_span.start, first->target_span.end};
    if (stretch_length(shared) <= 0)
        return;
    first->sure.end = shared.start;
    second->sure.start = shared.end;
    stretch zone = {most(shared.start, first->target_span.start + 1),
                    least(shared.end, after->core.end - 1)};
    int64_t parting = first->edit_count + second->edit_count == 0
                          ? zone.start
                          : cheapest_parting(placer_edits(self), first, second, zone);
    alignment_clip(first, placer_edits(self), (stretch){INT64_MIN, parting});
    alignment_clip(second, placer_edits(self), (stretch){parting, INT64_MAX});
}

/* A candidate with no match that the reference has once stands for its other copies too, which the
 * index does not list. */
static void score_rival(const placer *self, const alignment *other, alignment *held)
{
    if (2 * overlap(other->target_span, held->target_span) <= stretch_length(held->target_span) ||
        (other->anchored && lie_in_one_place(self, held, other)))
        return;
    alignment part = *other;
    alignment_clip(&part, placer_edits(self), held->target_span);
    held->rival_score = most(held->rival_score, part.score);
}

/* On the letters that each tile has kept, so that the two scores can be compared. */
static void score_rivals(const placer *self)
{
    const tile *end = LIST_ITEMS(&self->tiles, tile) + self->tiles.count;
    for (size_t i = 0; i < self->candidates.count; i++) {
        const alignment *other = &LIST_ITEMS(&self->candidates, alignment)[i];
        for (tile *each = tile_at(self, other->target_span.start);
             each < end && each->whole.target_span.start < other->target_span.end; each++)
            score_rival(self, other, &each->whole);
    }
}

bool tile_target(placer *self)
{
    self->tiles.count = 0;
    if (!deal_cores(self))
        return false;
    if (self->tiles.count == 0)
        return true;
    weigh_rivals(self);
    if (!rescue_tiles(self))
        return false;
    drop_redundant(self);
    tile *tiles = LIST_ITEMS(&self->tiles, tile);
    for (size_t i = 1; i < self->tiles.count; i++)
        part_neighbours(self, &tiles[i - 1], &tiles[i]);
    if (self->scores_rivals)
        score_rivals(self);
    for (size_t i = 0; i < self->tiles.count; i++)
        if (stretch_length(tiles[i].whole.target_span) > 0 &&
            !LIST_ADD(&self->result.alignments, tiles[i].whole))
            return false;
    return true;
}
