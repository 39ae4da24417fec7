#include "walk/alias.h"

#include <stdbool.h>

/* The first slot from `from` that is heavy, or light, or `count`. */
static uint32_t next_slot(const ew_slot *slots, uint32_t count, uint32_t from, bool heavy)
{
    while (from < count && (slots[from].weight >= 1) != heavy)
        from++;
    return from;
}

/* Two sweeps, one over light slots and one over heavy ones, so that no work space is needed. */
void ew_alias_build(ew_slot *slots, uint32_t count, double total)
{
    for (uint32_t i = 0; i < count; i++) {
        slots[i].weight = slots[i].weight / total * count;
        slots[i].other = slots[i].own;
    }
    uint32_t heavy = next_slot(slots, count, 0, true), swept = next_slot(slots, count, 0, false);
    for (uint32_t light = swept; light < count && heavy < count;) {
        slots[light].other = slots[heavy].own;
        slots[heavy].weight -= 1 - slots[light].weight;
        uint32_t giver = heavy;
        if (slots[giver].weight < 1)
            heavy = next_slot(slots, count, heavy + 1, true);
        /* A giver that turned light behind the sweep would be missed, so it is filled now. */
        if (slots[giver].weight < 1 && giver < swept)
            light = giver;
        else
            light = swept = next_slot(slots, count, swept + 1, false);
    }
    for (uint32_t i = 0; i < count; i++) {
        double weight = slots[i].weight;
        slots[i].threshold = weight >= 1 ? UINT64_MAX : (uint64_t)(weight * 0x1p63) << 1;
    }
}
