libinternal_la_SOURCES += \
	%D%/atomic_file.c %D%/atomic_file.h %D%/builtin_maps.h %D%/layout.h \
	%D%/layout_checkpoint.c %D%/layout_expansion.c %D%/layout_map.c %D%/layout_parameters.c \
	%D%/layout_provenance.c %D%/layout_results.c %D%/layout_root.c %D%/layout_scan.c \
	%D%/layout_short_cycles.c %D%/layout_simulation.c %D%/layout_spectrum.c \
	%D%/layout_sweep.c %D%/layout_tags.c %D%/layout_trend.c %D%/lock.c %D%/lock.h \
	%D%/map_file.c %D%/map_file.h %D%/provenance.c %D%/provenance.h %D%/record.c \
	%D%/store.c %D%/store.h %D%/store_array.c %D%/store_attribute.c %D%/store_group.c \
	%D%/text_file.c %D%/text_file.h

nodist_libinternal_la_SOURCES = build_facts.c builtin_maps.c
CLEANFILES += build_facts.c builtin_maps.c

mapsdir = $(pkgdatadir)/maps
dist_maps_DATA = \
	maps/chebyshev.map \
	maps/climbing-sine.map \
	maps/continued-fraction.map \
	maps/cusp.map \
	maps/gauss.map \
	maps/lanford.map \
	maps/linear.map \
	maps/logistic.map \
	maps/lorenz.map \
	maps/lsv.map \
	maps/paper.map \
	maps/pikovsky.map \
	maps/pomeau-manneville.map \
	maps/tent.map \
	maps/thaler.map

builtin_maps.c: $(dist_maps_DATA) scripts/embed-maps
	$(AM_V_GEN)(cd $(srcdir) && scripts/embed-maps $(dist_maps_DATA)) >$@.new && mv $@.new $@

# Looked at by every make, but rewritten only when a fact has changed.
build_facts.c: FORCE
	@$(srcdir)/scripts/build-facts "$$($(srcdir)/scripts/commit-id)" \
		"$$($(CC) --version | sed 1q)" $(AM_CFLAGS) $(CPPFLAGS) $(CFLAGS) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.PHONY: FORCE
FORCE:
