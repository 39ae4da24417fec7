#include "walk/chain.h"

#include "base/sum.h"

enum {
    PARALLEL_ENTRIES = 1 << 16
};

ew_layout ew_chain_layout(const expwalk_operator *op, bool negated)
{
    if (op->kind == EW_STENCIL)
        return EW_CHAIN_STENCIL;
    /* A diagonal 1 is a jump that stays, but a diagonal -1 would flip the sign. */
    return op->values || (negated && op->has_diagonal) ? EW_CHAIN_TABLE : EW_CHAIN_PATTERN;
}

double ew_chain_bytes(const expwalk_operator *op, bool negated)
{
    if (ew_chain_layout(op, negated) != EW_CHAIN_TABLE)
        return 0;
    return (double)op->n * sizeof(ew_row) + (double)op->entries * sizeof(ew_slot);
}

static ew_row tabulate_row(const expwalk_operator *op, double sign, int32_t i, ew_slot *slots)
{
    ew_row row = {.first = (uint32_t)op->row_start[i]};
    ew_sum rate = {0};
    double diagonal = 0;
    for (int32_t k = op->row_start[i]; k < op->row_start[i + 1]; k++) {
        double entry = sign * ew_entry_value(op, k);
        if (op->columns[k] == i) {
            diagonal = entry;
        } else if (entry != 0) {
            slots[row.first + row.count++] = ew_slot_for((uint32_t)op->columns[k], entry);
            rate = ew_sum_plus(rate, fabs(entry));
        }
    }
    row.rate = ew_sum_total(rate, 0);
    row.potential = ew_sum_total(rate, diagonal);
    ew_alias_build(slots + row.first, row.count, row.rate);
    return row;
}

static expwalk_code tabulate(ew_chain *chain, const ew_job *job)
{
    const expwalk_operator *op = chain->op;
    expwalk_code code = ew_shared_allocate(&job->ranks, (size_t)ew_chain_bytes(op, chain->negated),
                                           job->options.max_bytes, &chain->table, job->error);
    if (code)
        return code;
    ew_slot *slots = chain->table.bytes;
    ew_row *rows = (ew_row *)(slots + op->entries);
    if (chain->table.writer) {
#pragma omp parallel for num_threads(job->options.threads) if (op->entries > PARALLEL_ENTRIES)
        for (int32_t i = 0; i < op->n; i++)
            rows[i] = tabulate_row(op, chain->negated ? -1 : 1, i, slots);
    }
    expwalk_shared_publish(&chain->table);
    chain->slots = slots;
    chain->rows = rows;
    return EXPWALK_OK;
}

static void prepare_stencil(ew_chain *chain)
{
    const expwalk_stencil *stencil = &chain->op->stencil;
    double sign = chain->negated ? -1 : 1;
    ew_sum rate = {0};
    for (uint32_t way = 0; way < 6; way++) {
        chain->directions[way] = ew_slot_for(way, sign * stencil->neighbour[way / 2]);
        rate = ew_sum_plus(rate, chain->directions[way].weight);
    }
    chain->inner.rate = ew_sum_total(rate, 0);
    chain->inner.potential = ew_sum_total(rate, sign * stencil->centre);
    if (chain->inner.rate > 0)
        ew_alias_build(chain->directions, 6, chain->inner.rate);
}

expwalk_code ew_chain_open(ew_chain *chain, const ew_job *job, const expwalk_operator *op,
                           bool negated)
{
    *chain = (ew_chain){.op = op,
                        .layout = ew_chain_layout(op, negated),
                        .negated = negated,
                        .flips = negated ? op->positive : op->negative,
                        .potentials = op->potentials[negated]};
    if (chain->layout == EW_CHAIN_STENCIL)
        prepare_stencil(chain);
    return chain->layout == EW_CHAIN_TABLE ? tabulate(chain, job) : EXPWALK_OK;
}

void ew_chain_close(ew_chain *chain)
{
    ew_shared_free(&chain->table);
}

ew_row ew_stencil_row(const ew_chain *chain, uint32_t state)
{
    const expwalk_stencil *stencil = &chain->op->stencil;
    ew_row row = chain->inner;
    for (int axis = 0; axis < 3; axis++) {
        uint32_t points = (uint32_t)stencil->points[axis], place = state % points;
        if (place == 0 || place == points - 1)
            row.potential -= fabs(stencil->neighbour[axis]);
        state /= points;
    }
    return row;
}

uint32_t ew_stencil_jump(const ew_chain *chain, uint32_t state, uint64_t bits)
{
    const int32_t *points = chain->op->stencil.points;
    const uint32_t strides[3] = {1, (uint32_t)points[0], (uint32_t)(points[0] * points[1])};
    uint32_t choice = ew_alias_pick(chain->directions, 6, bits), axis = (choice & EW_STATE) / 2;
    uint32_t move = 2 * (choice & 1) - 1, length = (uint32_t)points[axis];
    if (state / strides[axis] % length + move >= length)
        return state;
    return (state + move * strides[axis]) | (choice & EW_SIGN);
}
