/* The physical groups of a MSH file: their names, and the geometrical surfaces in each. */
#ifndef HARNESS_MSH_GROUPS_H
#define HARNESS_MSH_GROUPS_H

#include "harness/problems/fem/mesh.h"
#include "harness/problems/fem/msh_scan.h"

typedef struct {
    int64_t surface, group;
} membership;

/* In order of surface. */
typedef struct {
    membership *items;
    int32_t count;
} membership_list;

/* The rest of a $PhysicalNames section. */
bool msh_read_names(msh_scanner *in, tet_mesh *mesh);

/* The rest of an $Entities section. The caller frees all->items, also on failure. */
bool msh_read_entities(msh_scanner *in, int version, membership_list *all);

/* The part of `all` that is about one surface. */
membership_list memberships_of(const membership_list *all, int64_t surface);

#endif
