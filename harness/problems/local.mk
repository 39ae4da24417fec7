libharness_la_SOURCES += \
	harness/problems/builders.h \
	harness/problems/cache.c harness/problems/cache.h \
	harness/problems/download.c harness/problems/download.h \
	harness/problems/fem/assemble.c harness/problems/fem/assemble.h \
	harness/problems/fem/convdiff.c harness/problems/fem/convdiff.h \
	harness/problems/fem/mesh.c harness/problems/fem/mesh.h \
	harness/problems/fem/mesher.c harness/problems/fem/mesher.h \
	harness/problems/fem/msh_scan.c harness/problems/fem/msh_scan.h \
	harness/problems/fem/slice.c harness/problems/fem/slice.h \
	harness/problems/fem/order.c harness/problems/fem/msh.c \
	harness/problems/fem/msh_groups.c harness/problems/fem/msh_groups.h \
	harness/problems/graph.c harness/problems/graph.h \
	harness/problems/grids.c harness/problems/heat.c harness/problems/master.c \
	harness/problems/laplacian.c harness/problems/loaded.c \
	harness/problems/moments.c harness/problems/moments.h \
	harness/problems/networks.c harness/problems/norm.c \
	harness/problems/problem.c harness/problems/problem.h harness/problems/product.c \
	harness/problems/remote.c harness/problems/remote.h \
	harness/problems/rows.c harness/problems/rows.h \
	harness/problems/spec.c harness/problems/spec.h \
	harness/problems/store.c
