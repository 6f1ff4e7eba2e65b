ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -D_XOPEN_SOURCE=700 \
	$(MPI_CFLAGS) $(HDF5_CFLAGS) $(GSL_CFLAGS)
# configure adds -ffp-contract=off to CFLAGS too, but those may be replaced when make is run.
AM_CFLAGS = -std=c11 -ffp-contract=off $(WARNING_CFLAGS) $(SANITIZER_FLAGS)
AM_LDFLAGS = $(RUN_PATH_FLAGS)

pkginclude_HEADERS = \
	include/cyclezeta/analysis.h \
	include/cyclezeta/communicator.h \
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
	include/cyclezeta/sweep.h \
	include/cyclezeta/version.h

# The whole library with its internal functions, for the program, the unit tests and bench/.
noinst_LTLIBRARIES = libinternal.la
libinternal_la_SOURCES =
libinternal_la_LIBADD = $(HDF5_LIBS) $(GSL_LIBS) $(MPI_LIBS) -lm

# The same code as it is installed, exporting only what the public headers declare.
lib_LTLIBRARIES = libcyclezeta.la
libcyclezeta_la_SOURCES =
libcyclezeta_la_LIBADD = libinternal.la
# Libtool's CURRENT:REVISION:AGE. docs/library.md says when each number changes.
interface_version = 1:0:0
libcyclezeta_la_LDFLAGS = -export-symbols libcyclezeta.sym -version-info $(interface_version) \
	$(AM_LDFLAGS)
EXTRA_libcyclezeta_la_DEPENDENCIES = libcyclezeta.sym

libcyclezeta.sym: $(pkginclude_HEADERS)
	$(AM_V_GEN)(cd $(srcdir) && cat $(pkginclude_HEADERS)) | \
		sed -n '/^typedef/d; s/^[a-z][^(]*[ *]\(cz_[a-z0-9_]*\)(.*/\1/p' >$@

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = cyclezeta.pc

bin_PROGRAMS =
check_PROGRAMS =
TESTS =
CLEANFILES = libcyclezeta.sym
EXTRA_DIST = .ci .clang-format .clang-tidy CITATION.cff LICENSE docs examples python scripts
EXTRA_DIST += src/README.md
# File by file, since naming the directory would run the target of the same name.
EXTRA_DIST += bench/accuracy bench/anomalous bench/coverage bench/grid bench/memory bench/run

# The scripts find each other, and the program, by these places.
jobsdir = $(pkgdatadir)/jobs
dist_jobs_DATA = jobs/lib.sh jobs/site.sh
dist_jobs_SCRIPTS = jobs/submit jobs/merge.sbatch jobs/run.sbatch jobs/scaling.sbatch \
	jobs/shard.sbatch jobs/sweep.sbatch
benchdir = $(pkgdatadir)/bench
dist_bench_SCRIPTS = bench/scaling

# Unit tests link with this.
LDADD = libinternal.la $(CMOCKA_LIBS)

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
AM_TESTS_ENVIRONMENT = $(tool_environment) \
	export MAKE='$(MAKE)' CC='$(CC)' PKG_CONFIG='$(PKG_CONFIG)' SANITIZED='$(SANITIZER_FLAGS)' \
		MPI_FLAGS='$(MPI_CFLAGS) $(MPI_LIBS)'; \
	. $(srcdir)/scripts/lib/sanitizer-environment.sh;

.PHONY: bench
bench: all
	@$(tool_environment) $(srcdir)/bench/run

.PHONY: bench-grid
bench-grid: all
	@$(tool_environment) $(srcdir)/bench/grid

.PHONY: bench-memory
bench-memory: all
	@$(tool_environment) $(srcdir)/bench/memory

.PHONY: accuracy
accuracy: all
	@$(tool_environment) $(srcdir)/bench/accuracy
	@echo; $(tool_environment) $(srcdir)/bench/coverage
	@echo; $(tool_environment) $(srcdir)/bench/anomalous

check_PROGRAMS += bench/replay
bench_replay_SOURCES = bench/replay.c bench/replay.h bench/replay_measure.c bench/replay_model.c
bench_replay_LDADD = libinternal.la

.PHONY: predict
predict: bench/replay$(EXEEXT)
	@$(tool_environment) $${MPIRUN:?configure found no MPI launcher} -n 2 bench/replay $(REPLAY_FLAGS)

RANKS = 1 2
.PHONY: scaling
scaling: all
	@$(tool_environment) $(srcdir)/bench/scaling $(SCALING_FLAGS) $(RANKS)

dist-hook:
	$(srcdir)/scripts/commit-id >$(distdir)/.commit-id

include src/base/Makefile.am
include src/record/Makefile.am
include src/map/Makefile.am
include src/formula/Makefile.am
include src/search/Makefile.am
include src/expansion/Makefile.am
include src/analysis/Makefile.am
include src/operator/Makefile.am
include src/parallel/Makefile.am
include src/io/Makefile.am
include src/job/Makefile.am
include src/simulate/Makefile.am
include src/import/Makefile.am
include src/plot/Makefile.am
include src/cli/Makefile.am
include tests/Makefile.am
