AC_PREREQ([2.69])
AC_INIT([cyclezeta], [0.1.0])
AC_CONFIG_SRCDIR([include/cyclezeta/cyclezeta.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
AC_PROG_CC([mpicc])
AM_PROG_AR
LT_INIT([disable-static])
AC_CANONICAL_HOST

PKG_CHECK_MODULES([HDF5], [hdf5])
PKG_CHECK_MODULES([GSL], [gsl])
PKG_CHECK_MODULES([CMOCKA], [cmocka])

dnl The tuned kernel is compiled once for each instruction set and chosen at run time.
AS_CASE([$host_cpu], [x86_64], [x86_kernels=yes], [x86_kernels=no])
AS_IF([test "$x86_kernels" = yes],
      [AC_DEFINE([CZ_X86_KERNELS], [1], [Build the AVX2 and AVX-512 kernels.])])
AM_CONDITIONAL([X86_KERNELS], [test "$x86_kernels" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
