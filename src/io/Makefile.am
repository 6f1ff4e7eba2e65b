libcyclezeta_la_SOURCES += \
	%D%/atomic_file.c %D%/atomic_file.h \
	%D%/build_facts.h \
	%D%/layout.h \
	%D%/layout_checkpoint.c \
	%D%/layout_expansion.c \
	%D%/layout_parameters.c \
	%D%/layout_provenance.c \
	%D%/layout_results.c \
	%D%/layout_root.c \
	%D%/layout_scan.c \
	%D%/layout_simulation.c \
	%D%/layout_spectrum.c \
	%D%/layout_sweep.c \
	%D%/layout_trend.c \
	%D%/lock.c %D%/lock.h \
	%D%/provenance.c \
	%D%/record.c \
	%D%/store.c %D%/store.h \
	%D%/store_array.c \
	%D%/store_attribute.c \
	%D%/store_group.c

nodist_libcyclezeta_la_SOURCES = build_facts.c
CLEANFILES += build_facts.c

# Looked at by every make, but rewritten only when a fact has changed.
build_facts.c: FORCE
	@$(srcdir)/scripts/build-facts "$$($(srcdir)/scripts/commit-id)" \
		"$$($(CC) --version | sed 1q)" $(AM_CFLAGS) $(CPPFLAGS) $(CFLAGS) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.PHONY: FORCE
FORCE:
