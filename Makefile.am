ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -D_XOPEN_SOURCE=700 \
	$(MPI_CFLAGS) $(HDF5_CFLAGS) $(GSL_CFLAGS)
# Results are reproducible only if the compiler fuses no multiplication and addition by itself.
AM_CFLAGS = -std=c11 -ffp-contract=off $(WARNING_CFLAGS)

pkginclude_HEADERS = \
	include/cyclezeta/analysis.h \
	include/cyclezeta/cycles.h \
	include/cyclezeta/cyclezeta.h \
	include/cyclezeta/error.h \
	include/cyclezeta/expansion.h \
	include/cyclezeta/import.h \
	include/cyclezeta/map.h \
	include/cyclezeta/operator.h \
	include/cyclezeta/parallel.h \
	include/cyclezeta/plan.h \
	include/cyclezeta/plot.h \
	include/cyclezeta/record.h \
	include/cyclezeta/run.h \
	include/cyclezeta/simulate.h \
	include/cyclezeta/sweep.h

lib_LTLIBRARIES = libcyclezeta.la
libcyclezeta_la_SOURCES =
libcyclezeta_la_LIBADD = $(HDF5_LIBS) $(GSL_LIBS) $(MPI_LIBS) -lm
libcyclezeta_la_LDFLAGS = -export-symbols-regex '^cz_'

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_PROGRAMS =
TESTS =
CLEANFILES =
EXTRA_DIST = .clang-format .clang-tidy LICENSE bench docs examples jobs scripts

# Unit tests link with this.
LDADD = libcyclezeta.la $(CMOCKA_LIBS) $(GSL_LIBS) -lm

# Every test prints TAP, so each of its cases is reported and counted.
TEST_EXTENSIONS = .sh
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
LOG_COMPILER = $(srcdir)/scripts/run-unit-test
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = bash

EXTRA_DIST += tests/no-cmocka.sh
if !HAVE_CMOCKA
TESTS += tests/no-cmocka.sh
endif

tool_environment = \
	export CYCLEZETA='$(abs_builddir)/cyclezeta$(EXEEXT)' top_srcdir='$(abs_top_srcdir)' \
		MPIRUN='$(MPIRUN)' PYTHON='$(PYTHON)' GNUPLOT='$(GNUPLOT)'; \
	. $(srcdir)/scripts/lib/mpi-environment.sh;
AM_TESTS_ENVIRONMENT = $(tool_environment)

.PHONY: bench
bench: all
	@$(tool_environment) $(srcdir)/bench/run

.PHONY: bench-grid
bench-grid: all
	@$(tool_environment) $(srcdir)/bench/grid

.PHONY: accuracy
accuracy: all
	@$(tool_environment) $(srcdir)/bench/accuracy

EXTRA_PROGRAMS = bench/replay
bench_replay_SOURCES = bench/replay.c bench/replay.h bench/replay_measure.c bench/replay_model.c
bench_replay_LDADD = libcyclezeta.la $(GSL_LIBS) -lm
CLEANFILES += $(EXTRA_PROGRAMS)

.PHONY: predict
predict: bench/replay$(EXEEXT)
	@$(tool_environment) $${MPIRUN:?configure found no MPI launcher} -n 2 bench/replay $(REPLAY_FLAGS)

RANKS = 1 2
.PHONY: scaling
scaling: all
	@$(tool_environment) $(srcdir)/bench/scaling $(SCALING_FLAGS) $(RANKS)

dist-hook:
	cd $(distdir)/bench && rm -rf .deps .libs .dirstamp *.$(OBJEXT) replay$(EXEEXT)
	$(srcdir)/scripts/commit-id >$(distdir)/.commit-id

include src/base/Makefile.am
include src/map/Makefile.am
include src/formula/Makefile.am
include src/search/Makefile.am
include src/expansion/Makefile.am
include src/analysis/Makefile.am
include src/check/Makefile.am
include src/parallel/Makefile.am
include src/job/Makefile.am
include src/io/Makefile.am
include src/table/Makefile.am
include src/plot/Makefile.am
include src/cli/Makefile.am
include tests/Makefile.am
