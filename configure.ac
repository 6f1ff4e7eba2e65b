AC_PREREQ([2.69])
AC_INIT([cyclezeta],
        m4_esyscmd_s([sed -n 's/^.define CZ_VERSION "\(.*\)"/\1/p' include/cyclezeta/version.h]))
AC_CONFIG_SRCDIR([include/cyclezeta/cyclezeta.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
CZ_PROG_CC_MPI
CZ_STRICT_MATH
AM_PROG_AR
LT_INIT([disable-static])
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([install pkg-config, then run autoreconf -i again])])
PKG_PROG_PKG_CONFIG

CZ_LIB_MPI
CZ_LIB_HDF5
CZ_LIB_GSL
CZ_RUN_PATHS
AC_SEARCH_LIBS([shm_open], [rt])
AC_SEARCH_LIBS([pthread_create], [pthread])
CZ_ENABLE_X86_KERNELS
CZ_ENABLE_WERROR
CZ_ENABLE_SANITIZERS
CZ_PROG_MPIRUN
CZ_TEST_TOOLS

AM_CONDITIONAL([NATIVE], [test "$cross_compiling" != yes])

AC_CONFIG_FILES([Makefile cyclezeta.pc])
AC_OUTPUT

AC_MSG_NOTICE([ready for make
  compiler           $CC $CFLAGS
  HDF5               $HDF5_LIBS
  GSL                $GSL_LIBS
  AVX2 and AVX-512   $x86_kernels
  prefix             $prefix
Optional, for make check:
  cmocka             $have_cmocka
  MPI launcher       ${MPIRUN:-no}
  Python with h5py   ${PYTHON:-no}
  gnuplot            ${GNUPLOT:-no}])
