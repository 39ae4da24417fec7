#include "harness/problems/fem/msh_groups.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool add_group(msh_scanner *in, tet_mesh *mesh, int64_t tag)
{
    const char *quoted = in->rest, *end = strrchr(quoted, '"');
    if (*quoted != '"' || end == quoted)
        return scan_fail(in, "expected a group's name in quotes");
    mesh_group *groups = scan_grow(in, mesh->groups, mesh->group_count, sizeof *groups);
    if (!groups)
        return false;
    mesh->groups = groups;
    mesh_group *group = &groups[mesh->group_count++];
    group->tag = tag;
    snprintf(group->name, sizeof group->name, "%.*s", (int)(end - quoted - 1), quoted + 1);
    return true;
}

bool msh_read_names(msh_scanner *in, tet_mesh *mesh)
{
    int64_t count, head[2]; /* dimension, tag */
    if (!scan_record(in, 1, &count))
        return false;
    for (int64_t k = 0; k < count; k++)
        if (!scan_record(in, 2, head) || (head[0] == 2 && !add_group(in, mesh, head[1])))
            return false;
    return scan_keyword(in, "$EndPhysicalNames");
}

/* Between a surface's tag and its groups, version 4 has a box and version 2 the bounding curves. */
static bool pass_extent(msh_scanner *in, int version)
{
    double box[6];
    int64_t count, curve;
    if (version == 4)
        return scan_reals(in, 6, box);
    bool good = scan_integers(in, 1, &count);
    for (int64_t k = 0; good && k < count; k++)
        good = scan_integers(in, 1, &curve);
    return good;
}

static bool read_surface(msh_scanner *in, int version, membership_list *all)
{
    int64_t surface, count, group;
    if (!scan_record(in, 1, &surface) || !pass_extent(in, version) || !scan_integers(in, 1, &count))
        return false;
    for (int64_t k = 0; k < count; k++) {
        membership *items = scan_grow(in, all->items, all->count, sizeof *items);
        if (items)
            all->items = items;
        if (!items || !scan_integers(in, 1, &group))
            return false;
        /* The sign is the surface's orientation in the group. */
        items[all->count++] = (membership){surface, llabs(group)};
    }
    return true;
}

static int compare_surfaces(const void *left, const void *right)
{
    int64_t a = ((const membership *)left)->surface, b = ((const membership *)right)->surface;
    return (a > b) - (a < b);
}

bool msh_read_entities(msh_scanner *in, int version, membership_list *all)
{
    int64_t counts[4];
    if (!scan_record(in, 4, counts))
        return false;
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t k = 0; k < counts[dimension]; k++)
            if (!(dimension == 2 ? read_surface(in, version, all) : scan_line(in)))
                return false;
    if (all->count)
        qsort(all->items, all->count, sizeof *all->items, compare_surfaces);
    return scan_keyword(in, "$EndEntities");
}

membership_list memberships_of(const membership_list *all, int64_t surface)
{
    const membership key = {.surface = surface};
    membership *first =
        all->count ? bsearch(&key, all->items, all->count, sizeof key, compare_surfaces) : NULL;
    if (!first)
        return (membership_list){0};
    while (first > all->items && first[-1].surface == surface)
        first--;
    membership *end = first;
    while (end < all->items + all->count && end->surface == surface)
        end++;
    return (membership_list){first, (int32_t)(end - first)};
}
