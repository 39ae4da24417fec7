problems_scripts = tests/problems/specs.sh tests/problems/meshes.sh tests/problems/mesher.sh \
	tests/problems/cube.sh tests/problems/oracle.sh tests/problems/peers.sh
TESTS += $(problems_scripts)
EXTRA_DIST += $(problems_scripts) tests/problems/loading.h

if HAVE_CMOCKA
check_PROGRAMS += tests/problems/generators tests/problems/elements
TESTS += tests/problems/generators tests/problems/elements
endif
