dnl CZ_TEST_TOOLS
dnl All optional: a test that lacks its tool is skipped, with the reason.
AC_DEFUN([CZ_TEST_TOOLS], [
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_ARG_VAR([PYTHON], [Python with h5py, for the tests])
AC_MSG_CHECKING([for a Python with h5py])
for candidate in python3 /usr/bin/python3 python; do
    AS_IF([test -z "$PYTHON" && "$candidate" -c 'import h5py' 2>/dev/null],
          [PYTHON=$(command -v "$candidate")])
done
AC_MSG_RESULT([${PYTHON:-none}])

AC_ARG_VAR([GNUPLOT], [gnuplot, for the tests])
AC_PATH_PROG([GNUPLOT], [gnuplot])
])
