if HAVE_CMOCKA
check_PROGRAMS += tests/sweep/sweep_test
TESTS += tests/sweep/sweep_test
endif

sweep_scripts = tests/sweep/answers.sh tests/sweep/compare.sh tests/sweep/incomplete.sh \
	tests/sweep/launchers.sh tests/sweep/matrices.sh tests/sweep/questions.sh \
	tests/sweep/outcomes.sh tests/sweep/own-examples.sh tests/sweep/own-faults.sh \
	tests/sweep/own-kernel.sh tests/sweep/resume.sh tests/sweep/syntax.sh
TESTS += $(sweep_scripts)
EXTRA_DIST += $(sweep_scripts) tests/sweep/lib.sh tests/sweep/format1/records.jsonl

include tests/cluster/local.mk
