python_tests = tests/python/test_library.py tests/python/test_solve.py \
	tests/python/test_operators.py tests/python/test_scipy.py tests/python/test_networkx.py \
	tests/python/test_calls.py tests/python/test_records.py
TESTS += tests/python/package.sh
EXTRA_DIST += tests/python/package.sh tests/python/installed.sh tests/python/pip.sh \
	tests/python/support.py $(python_tests)
python_environment = export EXPWALK_PYTHON='$(PYTHON)' EXPWALK_CC='$(CC) $(CFLAGS) $(LDFLAGS)' \
	EXPWALK='$(abs_builddir)/expwalk' EXPWALK_SOURCE='$(abs_srcdir)';
AM_TESTS_ENVIRONMENT += $(python_environment)

.PHONY: installcheck-python check-pip
installcheck-local: installcheck-python
installcheck-python:
if HAVE_PYTHON
	$(python_environment) PYTHONPATH='$(pythondir)' \
		bash $(srcdir)/tests/python/installed.sh '$(PYTHON)' '$(pythondir)'
endif

# Not part of `make check`, because it compiles the library again.
check-pip:
	$(python_environment) bash $(srcdir)/tests/python/pip.sh
