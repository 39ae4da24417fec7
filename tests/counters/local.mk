counters_scripts = tests/counters/events.sh tests/counters/siblings.sh
TESTS += $(counters_scripts)
EXTRA_DIST += $(counters_scripts) tests/counters/lib.sh tests/counters/roofline.sh
if HAVE_BENCHMARK
TESTS += tests/counters/roofline.sh
endif
