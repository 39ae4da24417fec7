problems_scripts = tests/problems/specs.sh tests/problems/meshes.sh tests/problems/mesher.sh \
	tests/problems/cube.sh tests/problems/oracle.sh tests/problems/peers.sh \
	tests/problems/fetch.sh
TESTS += $(problems_scripts)
EXTRA_DIST += $(problems_scripts) tests/problems/loading.h tests/problems/server.py \
	tests/problems/server.sh tests/problems/peer-ranks.sh

if HAVE_MPI
if HAVE_SLEPC
TESTS += tests/problems/peer-ranks.sh
endif
endif

if HAVE_CMOCKA
check_PROGRAMS += tests/problems/generators tests/problems/elements tests/problems/equations
TESTS += tests/problems/generators tests/problems/elements tests/problems/equations
endif

include tests/counters/local.mk
