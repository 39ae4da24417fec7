# The package loads the libexpwalk.so that lies beside its modules.
python_modules = python/expwalk/__init__.py python/expwalk/_arrays.py python/expwalk/_blas.py \
	python/expwalk/_call.py python/expwalk/_graphs.py python/expwalk/_library.py \
	python/expwalk/_networkx.py python/expwalk/_operators.py python/expwalk/_question.py \
	python/expwalk/_records.py python/expwalk/_result.py python/expwalk/_scipy.py \
	python/expwalk/_solve.py python/expwalk/py.typed
EXTRA_DIST += pyproject.toml python/backend.py python/bench/peers.py $(python_modules)

.PHONY: python-package bench-python
all-local: python-package
python-package: libexpwalk.la
	$(AM_V_at)$(MKDIR_P) python/expwalk && ln -sf ../../.libs/libexpwalk.so python/expwalk/
	$(AM_V_at)test '$(srcdir)' = . || ln -sf $(python_modules:%='$(abs_srcdir)/%') python/expwalk/

clean-local:
	rm -rf python/expwalk/libexpwalk.so python/expwalk/__pycache__
	test '$(srcdir)' = . || rm -f $(python_modules)

if HAVE_PYTHON
packagedir = $(pythondir)/expwalk
package_DATA = $(python_modules)

install-data-hook:
	ln -sfr '$(DESTDIR)$(libdir)/libexpwalk.so' '$(DESTDIR)$(packagedir)/'

# An empty folder would still be imported.
uninstall-hook:
	rm -rf '$(DESTDIR)$(packagedir)/libexpwalk.so' '$(DESTDIR)$(packagedir)/__pycache__'
	-rmdir '$(DESTDIR)$(packagedir)'
endif

bench-python: python-package expwalk$(EXEEXT)
	PYTHONPATH=python OPENBLAS_NUM_THREADS=1 $(PYTHON) $(srcdir)/python/bench/peers.py \
		./expwalk$(EXEEXT) $(BENCH_FLAGS)

include tests/python/local.mk
