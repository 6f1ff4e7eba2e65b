ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -D_XOPEN_SOURCE=700 $(HDF5_CFLAGS) $(GSL_CFLAGS)
# Results are reproducible only if the compiler fuses no multiplication and addition by itself.
AM_CFLAGS = -std=c11 -Wall -Wextra -ffp-contract=off

pkginclude_HEADERS = \
	include/cyclezeta/analysis.h \
	include/cyclezeta/cycles.h \
	include/cyclezeta/cyclezeta.h \
	include/cyclezeta/error.h \
	include/cyclezeta/expansion.h \
	include/cyclezeta/map.h \
	include/cyclezeta/parallel.h \
	include/cyclezeta/record.h \
	include/cyclezeta/run.h

lib_LTLIBRARIES = libcyclezeta.la
libcyclezeta_la_SOURCES =
libcyclezeta_la_LIBADD = $(HDF5_LIBS) $(GSL_LIBS) -lm
libcyclezeta_la_LDFLAGS = -export-symbols-regex '^cz_'

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_PROGRAMS =
TESTS =
EXTRA_DIST =

# Unit tests link with this.
LDADD = libcyclezeta.la $(CMOCKA_LIBS) $(GSL_LIBS) -lm

include src/base/Makefile.am
include src/map/Makefile.am
include src/search/Makefile.am
include src/expansion/Makefile.am
include src/analysis/Makefile.am
include src/parallel/Makefile.am
include src/job/Makefile.am
include src/io/Makefile.am
include src/cli/Makefile.am
include tests/Makefile.am
