/* Gmsh's MSH files. Version 2 names a physical group on each element; version 4 lists nodes and
 * elements in blocks, each of one geometrical entity, and names the groups of each entity. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/problems/fem/mesh.h"
#include "harness/problems/fem/msh_scan.h"

enum {
    TYPE_LINE = 1,
    TYPE_TRIANGLE = 2,
    TYPE_TETRAHEDRON = 4,
    TYPE_POINT = 15
};

typedef struct {
    int64_t surface, group;
} membership;

typedef struct {
    msh_scanner in;
    tet_mesh *mesh;
    bool in_blocks;   /* version 4 */
    bool consecutive; /* the nodes' tags have no gaps */
    membership *memberships;
    int32_t membership_count;
} msh_file;

static bool read_format(msh_file *file)
{
    msh_scanner *in = &file->in;
    double version;
    int64_t binary;
    if (!scan_line(in) || !scan_reals(in, 1, &version) || !scan_integers(in, 1, &binary))
        return false;
    if (binary)
        return scan_fail(in, "binary MSH is not read; save the mesh as text (gmsh without -bin)");
    if (version != 2.2 && version != 4.1)
        return scan_fail(in, "MSH version %g is not read; save the mesh as 4.1 or 2.2", version);
    file->in_blocks = version == 4.1;
    return scan_keyword(in, "$EndMeshFormat");
}

static bool add_group(msh_file *file, int64_t tag)
{
    tet_mesh *mesh = file->mesh;
    const char *quoted = file->in.rest, *end = strrchr(quoted, '"');
    if (*quoted != '"' || end == quoted)
        return scan_fail(&file->in, "expected a group's name in quotes");
    mesh_group *groups = scan_grow(&file->in, mesh->groups, mesh->group_count, sizeof *groups);
    if (!groups)
        return false;
    mesh->groups = groups;
    mesh_group *group = &groups[mesh->group_count++];
    group->tag = tag;
    snprintf(group->name, sizeof group->name, "%.*s", (int)(end - quoted - 1), quoted + 1);
    return true;
}

static bool read_names(msh_file *file)
{
    int64_t count, head[2]; /* dimension, tag */
    if (!scan_record(&file->in, 1, &count))
        return false;
    for (int64_t k = 0; k < count; k++)
        if (!scan_record(&file->in, 2, head) || (head[0] == 2 && !add_group(file, head[1])))
            return false;
    return scan_keyword(&file->in, "$EndPhysicalNames");
}

static bool read_surface(msh_file *file)
{
    msh_scanner *in = &file->in;
    int64_t surface, count, group;
    double box[6];
    if (!scan_record(in, 1, &surface) || !scan_reals(in, 6, box) || !scan_integers(in, 1, &count))
        return false;
    for (int64_t k = 0; k < count; k++) {
        membership *list = scan_grow(in, file->memberships, file->membership_count, sizeof *list);
        if (list)
            file->memberships = list;
        if (!list || !scan_integers(in, 1, &group))
            return false;
        /* The sign is the surface's orientation in the group. */
        list[file->membership_count++] = (membership){surface, llabs(group)};
    }
    return true;
}

static bool read_entities(msh_file *file)
{
    int64_t counts[4];
    if (!scan_record(&file->in, 4, counts))
        return false;
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t k = 0; k < counts[dimension]; k++)
            if (!(dimension == 2 ? read_surface(file) : scan_line(&file->in)))
                return false;
    return scan_keyword(&file->in, "$EndEntities");
}

/* Version 2 has a tag and coordinates on each line; version 4 has a block's tags first. */
static bool read_node_block(msh_file *file, int64_t count)
{
    msh_scanner *in = &file->in;
    tet_mesh *mesh = file->mesh;
    int32_t first = mesh->node_count;
    for (int64_t k = 0; k < count; k++) {
        mesh_node *nodes = scan_grow(in, mesh->nodes, mesh->node_count, sizeof *nodes);
        if (!nodes)
            return false;
        mesh->nodes = nodes;
        mesh_node *node = &nodes[mesh->node_count++];
        if (!scan_record(in, 1, &node->tag) || (!file->in_blocks && !scan_reals(in, 3, node->x)))
            return false;
    }
    for (int32_t i = first; file->in_blocks && i < mesh->node_count; i++)
        if (!scan_line(in) || !scan_reals(in, 3, mesh->nodes[i].x))
            return false;
    return true;
}

static int compare_tags(const void *left, const void *right)
{
    int64_t a = ((const mesh_node *)left)->tag, b = ((const mesh_node *)right)->tag;
    return (a > b) - (a < b);
}

/* The first node whose tag does not exceed the one before, or the number of nodes. */
static int32_t first_unordered(const tet_mesh *mesh)
{
    int32_t i = 1;
    while (i < mesh->node_count && mesh->nodes[i].tag > mesh->nodes[i - 1].tag)
        i++;
    return i;
}

static bool order_nodes(msh_file *file)
{
    tet_mesh *mesh = file->mesh;
    int32_t count = mesh->node_count;
    if (!count)
        return scan_fail(&file->in, "the mesh has no nodes");
    if (first_unordered(mesh) < count)
        qsort(mesh->nodes, count, sizeof *mesh->nodes, compare_tags);
    int32_t repeat = first_unordered(mesh);
    if (repeat < count)
        return scan_fail(&file->in, "node %" PRId64 " is defined twice", mesh->nodes[repeat].tag);
    file->consecutive = mesh->nodes[count - 1].tag - mesh->nodes[0].tag == count - 1;
    return true;
}

static bool read_nodes(msh_file *file)
{
    msh_scanner *in = &file->in;
    int64_t count, head[4]; /* dimension, entity, whether parametric, count */
    if (file->mesh->node_count)
        return scan_fail(in, "a second $Nodes section");
    if (!scan_record(in, 1, &count) || (!file->in_blocks && !read_node_block(file, count)))
        return false;
    for (int64_t block = 0; file->in_blocks && block < count; block++)
        if (!scan_record(in, 4, head) || !read_node_block(file, head[3]))
            return false;
    return scan_keyword(in, "$EndNodes") && order_nodes(file);
}

/* The index of the node with this tag, or -1. */
static int32_t find_node(const msh_file *file, int64_t tag)
{
    const tet_mesh *mesh = file->mesh;
    if (file->consecutive) {
        int64_t index = tag - mesh->nodes[0].tag;
        return index >= 0 && index < mesh->node_count ? (int32_t)index : -1;
    }
    const mesh_node key = {.tag = tag};
    const mesh_node *node = bsearch(&key, mesh->nodes, mesh->node_count, sizeof key, compare_tags);
    return node ? (int32_t)(node - mesh->nodes) : -1;
}

static bool read_corners(msh_file *file, int count, int32_t *corner)
{
    int64_t tags[4];
    if (!scan_integers(&file->in, count, tags))
        return false;
    if (*file->in.rest)
        return scan_fail(&file->in, "the element has more than %d nodes", count);
    for (int k = 0; k < count; k++) {
        corner[k] = find_node(file, tags[k]);
        if (corner[k] < 0)
            return scan_fail(&file->in, "node %" PRId64 " is not defined", tags[k]);
    }
    return true;
}

static bool read_tetrahedron(msh_file *file, int64_t tag)
{
    tet_mesh *mesh = file->mesh;
    int32_t count = mesh->tetrahedron_count;
    mesh_tetrahedron tetrahedron;
    tet_shape shape;
    if (!read_corners(file, 4, tetrahedron.corner))
        return false;
    if (!mesh_shape(mesh, &tetrahedron, &shape))
        return scan_fail(&file->in, "tetrahedron %" PRId64 " is flat: it has no volume", tag);
    /* Version 2 repeats an element for each physical group that holds it. */
    if (count && memcmp(&tetrahedron, &mesh->tetrahedra[count - 1], sizeof tetrahedron) == 0)
        return true;
    mesh_tetrahedron *list = scan_grow(&file->in, mesh->tetrahedra, count, sizeof *list);
    if (!list)
        return false;
    mesh->tetrahedra = list;
    list[mesh->tetrahedron_count++] = tetrahedron;
    return true;
}

static bool read_triangle(msh_file *file, const membership *groups, int32_t group_count)
{
    tet_mesh *mesh = file->mesh;
    mesh_triangle triangle;
    if (!read_corners(file, 3, triangle.corner))
        return false;
    for (int32_t k = 0; k < group_count; k++) {
        mesh_triangle *list =
            scan_grow(&file->in, mesh->triangles, mesh->triangle_count, sizeof *list);
        if (!list)
            return false;
        mesh->triangles = list;
        triangle.group = groups[k].group;
        list[mesh->triangle_count++] = triangle;
    }
    return true;
}

/* Reads the rest of an element's line: its nodes. */
static bool read_element(msh_file *file, int64_t tag, int64_t type, const membership *groups,
                         int32_t group_count)
{
    if (type == TYPE_TETRAHEDRON)
        return read_tetrahedron(file, tag);
    if (type == TYPE_TRIANGLE)
        return read_triangle(file, groups, group_count);
    if (type == TYPE_LINE || type == TYPE_POINT)
        return true;
    return scan_fail(&file->in, "element type %" PRId64 ": only linear tetrahedra are read", type);
}

static bool read_tagged_element(msh_file *file)
{
    int64_t head[3], other; /* tag, type, number of further tags: the physical group comes first */
    membership member = {0};
    if (!scan_record(&file->in, 3, head))
        return false;
    for (int64_t k = 0; k < head[2]; k++)
        if (!scan_integers(&file->in, 1, k ? &other : &member.group))
            return false;
    return read_element(file, head[0], head[1], &member, member.group != 0);
}

static bool read_element_block(msh_file *file)
{
    int64_t head[4], tag; /* dimension, entity, type, count */
    if (!scan_record(&file->in, 4, head))
        return false;
    const membership *groups = NULL; /* a surface's are side by side */
    int32_t group_count = 0;
    for (int32_t k = file->membership_count - 1; head[0] == 2 && k >= 0; k--)
        if (file->memberships[k].surface == head[1]) {
            groups = &file->memberships[k];
            group_count++;
        }
    for (int64_t k = 0; k < head[3]; k++)
        if (!scan_record(&file->in, 1, &tag) ||
            !read_element(file, tag, head[2], groups, group_count))
            return false;
    return true;
}

static bool read_elements(msh_file *file)
{
    int64_t count;
    if (!file->mesh->node_count)
        return scan_fail(&file->in, "$Elements comes before any $Nodes");
    if (!scan_record(&file->in, 1, &count))
        return false;
    for (int64_t k = 0; k < count; k++)
        if (!(file->in_blocks ? read_element_block(file) : read_tagged_element(file)))
            return false;
    return scan_keyword(&file->in, "$EndElements");
}

static bool read_section(msh_file *file)
{
    msh_scanner *in = &file->in;
    if (scan_is(in, "$PhysicalNames"))
        return read_names(file);
    if (scan_is(in, "$Entities"))
        return read_entities(file);
    if (scan_is(in, "$Nodes"))
        return read_nodes(file);
    if (scan_is(in, "$Elements"))
        return read_elements(file);
    if (scan_is(in, "$PartitionedEntities"))
        return scan_fail(in, "a partitioned mesh is not read; save it in one piece");
    if (*in->rest != '$')
        return scan_fail(in, "expected a section such as $Nodes, not '%.40s'", in->rest);
    while (strncmp(in->rest, "$End", 4) != 0)
        if (!scan_line(in))
            return false;
    return true;
}

static bool read_sections(msh_file *file)
{
    msh_scanner *in = &file->in;
    if (!scan_keyword(in, "$MeshFormat") || !read_format(file) || !scan_advance(in))
        return false;
    while (in->rest)
        if (!read_section(file) || !scan_advance(in))
            return false;
    return file->mesh->tetrahedron_count ||
           scan_fail(in, "the mesh has no tetrahedra; mesh with gmsh -3, and put the volume in a "
                         "physical group");
}

bool mesh_read(const char *path, tet_mesh *mesh, expwalk_error *error)
{
    *mesh = (tet_mesh){0};
    msh_file file = {.in = {.reader = text_open(path, error), .error = error}, .mesh = mesh};
    if (!file.in.reader)
        return false;
    bool done = read_sections(&file);
    text_close(file.in.reader);
    free(file.memberships);
    return done && mesh_order(mesh, error);
}
