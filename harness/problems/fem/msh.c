/* Gmsh's MSH files. Version 2 names a physical group on each element; version 4 lists nodes and
 * elements in blocks, each of one geometrical entity, and names the groups of each entity. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/problems/fem/msh_groups.h"

enum {
    TYPE_LINE = 1,
    TYPE_TRIANGLE = 2,
    TYPE_TETRAHEDRON = 4,
    TYPE_POINT = 15
};

typedef struct {
    msh_scanner in;
    tet_mesh *mesh;
    int version;      /* 2 or 4; 0 before $MeshFormat */
    bool consecutive; /* the nodes' tags have no gaps */
    membership_list memberships;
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
    file->version = (int)version;
    return scan_keyword(in, "$EndMeshFormat");
}

static bool read_names(msh_file *file)
{
    return msh_read_names(&file->in, file->mesh);
}

static bool read_entities(msh_file *file)
{
    return msh_read_entities(&file->in, file->version, &file->memberships);
}

/* Version 2 has a tag and coordinates on each line; version 4 has a block's tags first.
 * Parametric coordinates follow x, y and z, and are passed over. */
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
        if (!scan_record(in, 1, &node->tag) || (file->version == 2 && !scan_reals(in, 3, node->x)))
            return false;
    }
    for (int32_t i = first; file->version == 4 && i < mesh->node_count; i++)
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
    const char *last = scan_is(in, "$Nodes") ? "$EndNodes" : "$EndParametricNodes";
    if (file->mesh->node_count)
        return scan_fail(in, "a second $Nodes section");
    if (!scan_record(in, 1, &count) || (file->version == 2 && !read_node_block(file, count)))
        return false;
    for (int64_t block = 0; file->version == 4 && block < count; block++)
        if (!scan_record(in, 4, head) || !read_node_block(file, head[3]))
            return false;
    return scan_keyword(in, last) && order_nodes(file);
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

static bool read_triangle(msh_file *file, membership_list groups)
{
    tet_mesh *mesh = file->mesh;
    mesh_triangle triangle;
    if (!read_corners(file, 3, triangle.corner))
        return false;
    mesh->has_ungrouped_triangles |= !groups.count;
    for (int32_t k = 0; k < groups.count; k++) {
        mesh_triangle *list =
            scan_grow(&file->in, mesh->triangles, mesh->triangle_count, sizeof *list);
        if (!list)
            return false;
        mesh->triangles = list;
        triangle.group = groups.items[k].group;
        list[mesh->triangle_count++] = triangle;
    }
    return true;
}

/* Reads the rest of an element's line: its nodes. */
static bool read_element(msh_file *file, int64_t tag, int64_t type, membership_list groups)
{
    if (type == TYPE_TETRAHEDRON)
        return read_tetrahedron(file, tag);
    if (type == TYPE_TRIANGLE)
        return read_triangle(file, groups);
    if (type == TYPE_LINE || type == TYPE_POINT)
        return true;
    return scan_fail(&file->in, "element type %" PRId64 ": only linear tetrahedra are read", type);
}

/* Under -save_all an element's group is 0, and only an $Entities section still knows it. */
static bool read_tagged_element(msh_file *file)
{
    int64_t head[3], other; /* tag, type, number of further tags: the group, the surface, others */
    membership own = {0};
    if (!scan_record(&file->in, 3, head))
        return false;
    for (int64_t k = 0; k < head[2]; k++)
        if (!scan_integers(&file->in, 1, k == 0 ? &own.group : k == 1 ? &own.surface : &other))
            return false;
    return read_element(file, head[0], head[1],
                        own.group ? (membership_list){&own, 1}
                                  : memberships_of(&file->memberships, own.surface));
}

static bool read_element_block(msh_file *file)
{
    int64_t head[4], tag; /* dimension, entity, type, count */
    if (!scan_record(&file->in, 4, head))
        return false;
    membership_list groups =
        head[0] == 2 ? memberships_of(&file->memberships, head[1]) : (membership_list){0};
    for (int64_t k = 0; k < head[3]; k++)
        if (!scan_record(&file->in, 1, &tag) || !read_element(file, tag, head[2], groups))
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
        if (!(file->version == 4 ? read_element_block(file) : read_tagged_element(file)))
            return false;
    return scan_keyword(&file->in, "$EndElements");
}

static bool refuse_partitions(msh_file *file)
{
    return scan_fail(&file->in, "a partitioned mesh is not read; save it in one piece");
}

/* A section that is not read, such as $Comments, may hold any line but its own last. */
static bool pass_section(msh_scanner *in)
{
    char last[128];
    snprintf(last, sizeof last, "$End%.*s", (int)strcspn(in->rest + 1, " \t"), in->rest + 1);
    do {
        if (!scan_advance(in))
            return false;
    } while (in->rest && !scan_is(in, last));
    return in->rest || scan_fail(in, "the mesh is truncated: %s is missing", last);
}

static bool read_section(msh_file *file)
{
    static const struct {
        const char *name;
        bool (*read)(msh_file *file);
    } sections[] = {{"$PhysicalNames", read_names}, {"$Entities", read_entities},
                    {"$Nodes", read_nodes},         {"$ParametricNodes", read_nodes},
                    {"$Elements", read_elements},   {"$PartitionedEntities", refuse_partitions}};
    msh_scanner *in = &file->in;
    if (!file->version && scan_is(in, "$MeshFormat"))
        return read_format(file);
    if (!file->version && strncmp(in->rest, "$Comment", strlen("$Comment")) != 0)
        return scan_fail(in, "expected $MeshFormat, not '%.40s'", in->rest);
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++)
        if (scan_is(in, sections[i].name))
            return sections[i].read(file);
    if (*in->rest != '$')
        return scan_fail(in, "expected a section such as $Nodes, not '%.40s'", in->rest);
    return strncmp(in->rest, "$End", strlen("$End")) == 0 || pass_section(in);
}

static bool read_sections(msh_file *file)
{
    msh_scanner *in = &file->in;
    if (!scan_line(in))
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
    free(file.memberships.items);
    return done && mesh_order(mesh, error);
}
