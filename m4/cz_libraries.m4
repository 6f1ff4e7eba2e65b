dnl CZ_TRY_LIBRARY(NAME, PROGRAM, IF-LINKED, IF-NOT)
dnl Links PROGRAM with NAME_CFLAGS and NAME_LIBS, and with MPI, which a parallel HDF5 needs.
AC_DEFUN([CZ_TRY_LIBRARY], [
AC_MSG_CHECKING([whether $CC links a program that uses $1])
saved_cppflags=$CPPFLAGS
saved_libs=$LIBS
CPPFLAGS="$CPPFLAGS $[]$1_CFLAGS $MPI_CFLAGS"
LIBS="$[]$1_LIBS $MPI_LIBS $LIBS"
AC_LINK_IFELSE([$2], [linked=yes], [linked=no])
CPPFLAGS=$saved_cppflags
LIBS=$saved_libs
AC_MSG_RESULT([$linked])
AS_IF([test "$linked" = yes], [$3], [$4])
])

dnl CZ_LIBRARY(NAME, MODULE, DEFAULT-LIBS)
dnl Sets NAME_CFLAGS and NAME_LIBS: from --with-MODULE=PREFIX, else from pkg-config, else on the
dnl assumption that the compiler's own search paths will do, as they often do with modules.
AC_DEFUN([CZ_LIBRARY], [
AC_ARG_WITH([$2], [AS_HELP_STRING([--with-$2=PREFIX], [use the $1 installed under PREFIX])])
AS_CASE([$with_$2],
    [no], [AC_MSG_ERROR([cyclezeta cannot be built without $1])],
    [""|yes], [PKG_CHECK_MODULES([$1], [$2], [], [$1_LIBS="$3"])],
    [library_dir=$with_$2/lib
     AS_IF([ls "$with_$2"/lib64/lib$2.* >/dev/null 2>&1], [library_dir=$with_$2/lib64])
     AS_IF([test ! -d "$library_dir"],
           [AC_MSG_ERROR([--with-$2 needs the directory that holds $1's include/ and lib/])])
     $1_CFLAGS="-I$with_$2/include"
     $1_LIBS="-L$library_dir -Wl,-rpath,$library_dir $3"])
])

dnl CZ_LIB_HDF5
dnl Serial or parallel, with the high-level library, which most pkg-config files leave out.
AC_DEFUN([CZ_LIB_HDF5], [
CZ_LIBRARY([HDF5], [hdf5], [-lhdf5])
HDF5_LIBS=$(echo "$HDF5_LIBS " | sed 's/-lhdf5 /-lhdf5_hl &/')
CZ_TRY_LIBRARY([HDF5],
    [AC_LANG_PROGRAM([[#include <hdf5.h>
                       #include <hdf5_hl.h>]],
                     [[return H5DSis_scale(H5Pcreate(H5P_FILE_ACCESS)) + H5F_LIBVER_V110;]])],
    [], [AC_MSG_ERROR([HDF5 1.10.2 or later, with its high-level library, was not found.
On Debian or Ubuntu: apt-get install libhdf5-dev
On a cluster: load an HDF5 module, or give --with-hdf5=PREFIX])])
])

dnl CZ_LIB_GSL
AC_DEFUN([CZ_LIB_GSL], [
CZ_LIBRARY([GSL], [gsl], [-lgsl -lgslcblas -lm])
CZ_TRY_LIBRARY([GSL],
    [AC_LANG_PROGRAM([[#include <gsl/gsl_sf_gamma.h>]], [[return gsl_sf_gamma(2) > 1;]])],
    [], [AC_MSG_ERROR([the GNU Scientific Library (GSL) was not found.
On Debian or Ubuntu: apt-get install libgsl-dev
On a cluster: load a GSL module, or give --with-gsl=PREFIX])])
])

dnl CZ_RUN_PATHS
dnl Sets RUN_PATH_FLAGS to the run paths among the libraries' flags. Libtool drops them from a
dnl convenience library, so they are given again at each final link.
AC_DEFUN([CZ_RUN_PATHS], [
RUN_PATH_FLAGS=
previous=
for flag in $HDF5_LIBS $GSL_LIBS $MPI_LIBS; do
    AS_CASE(["$previous $flag"],
            ["-Wl,-rpath "* | *" -Wl,-rpath"* | *" -Wl,-R"*], [RUN_PATH_FLAGS="$RUN_PATH_FLAGS $flag"])
    previous=$flag
done
AC_SUBST([RUN_PATH_FLAGS])
])
