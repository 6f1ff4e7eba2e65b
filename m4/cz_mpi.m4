dnl CZ_PROG_CC_MPI
dnl Chooses the compiler: MPICC, else CC, else an MPI wrapper on the path, else the usual one.
AC_DEFUN([CZ_PROG_CC_MPI], [
AC_ARG_VAR([MPICC], [MPI compiler wrapper, used in place of CC])
AS_IF([test -n "$MPICC"], [CC=$MPICC])
AC_PROG_CC([mpicc gcc cc clang])
])

dnl CZ_LIB_MPI
dnl Sets MPI_CFLAGS and MPI_LIBS, which stay empty if the compiler links MPI by itself.
AC_DEFUN([CZ_LIB_MPI], [
m4_pushdef([cz_mpi_program], [AC_LANG_PROGRAM([[#include <mpi.h>]], [[return MPI_Init(0, 0);]])])
found=no
AS_IF([test -z "$MPI_CFLAGS$MPI_LIBS"], [CZ_TRY_LIBRARY([MPI], [cz_mpi_program], [found=yes])])
for module in mpi-c ompi-c mpich; do
    AS_IF([test "$found" = yes], [break])
    PKG_CHECK_MODULES([MPI], [$module], [CZ_TRY_LIBRARY([MPI], [cz_mpi_program], [found=yes])], [:])
done
AS_IF([test "$found" = no], [AC_MSG_ERROR([MPI was not found.
On Debian or Ubuntu: apt-get install libopenmpi-dev openmpi-bin
On a cluster: load an MPI module, or name its compiler with MPICC=/path/to/mpicc])])
m4_popdef([cz_mpi_program])
])

dnl CZ_PROG_MPIRUN
dnl Sets MPIRUN, or leaves it empty. The launcher must belong to the same MPI as the compiler, so
dnl for /opt/bin/mpicc.mpich the first choice is /opt/bin/mpirun.mpich.
AC_DEFUN([CZ_PROG_MPIRUN], [
AC_ARG_VAR([MPIRUN], [MPI launcher for the tests and benchmarks])
sibling=$(echo "$CC" | sed -n 's/ .*//; s/mpicc\([[^/]]*\)$/mpirun\1/p')
AS_IF([test -z "$MPIRUN" && test -n "$sibling"], [MPIRUN=$(command -v "$sibling")])
AC_CHECK_PROGS([MPIRUN], [mpirun mpiexec])
])
