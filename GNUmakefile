# Lets `make TARGET` work from the top of the tree: it goes to build/, where ./quickstart
# configures, unless the tree was configured in place.
ifneq ($(wildcard Makefile),)
include Makefile
else
goals := $(or $(MAKECMDGOALS),all)
.PHONY: $(goals) forward
$(goals): forward
	@:
forward:
	@test -f build/Makefile || { echo 'Run ./quickstart build first.' >&2; exit 1; }
	@$(MAKE) --no-print-directory -C build $(goals) $(if $(OUT),OUT='$(abspath $(OUT))')
endif
