# Not part of `make check`: it needs root, and Slurm's daemons.
cluster_scripts = tests/cluster/manual.sh tests/cluster/steps.sh tests/cluster/sweeps.sh \
	tests/cluster/time-limit.sh
EXTRA_DIST += $(cluster_scripts) tests/cluster/lib.sh tests/cluster/run

.PHONY: check-cluster
check-cluster: $(bin_PROGRAMS)
	@$(AM_TESTS_ENVIRONMENT) cd $(srcdir) && bash tests/cluster/run $(cluster_scripts)
