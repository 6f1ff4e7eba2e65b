dnl CZ_TRY_FLAGS(FLAGS, CONDITION, IF-NOT)
dnl Tests that the compiler takes FLAGS, and that the preprocessor CONDITION then holds.
AC_DEFUN([CZ_TRY_FLAGS], [
AC_MSG_CHECKING([whether $CC takes $1])
saved_cflags=$CFLAGS
CFLAGS="$CFLAGS $1"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <immintrin.h>
#if !($2)
#error the flags were ignored
#endif]])], [taken=yes], [taken=no])
CFLAGS=$saved_cflags
AC_MSG_RESULT([$taken])
AS_IF([test "$taken" = no], [$3])
])

dnl CZ_STRICT_MATH
dnl Turns off fast floating point, whether the user's flags or the compiler's default turned it on.
dnl The flags go at the end of CFLAGS, since the last word wins. Results are reproducible only if
dnl the compiler also fuses no multiplication and addition by itself.
AC_DEFUN([CZ_STRICT_MATH], [
CFLAGS=$(echo " $CFLAGS " | sed 's/ -Ofast / -O3 /g; s/ -ffast-math / /g; s/ -funsafe-math-optimizations / /g; s/^ //; s/ $//')
for flag in -fp-model=precise -Kieee -fno-fast-math -ffp-contract=off; do
    AC_MSG_CHECKING([whether $CC takes $flag])
    saved_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror $flag"
    AC_COMPILE_IFELSE([AC_LANG_SOURCE([[extern int unused;]])], [taken=yes], [taken=no])
    CFLAGS=$saved_cflags
    AC_MSG_RESULT([$taken])
    AS_IF([test "$taken" = yes], [CFLAGS="$CFLAGS $flag"])
done
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include "$srcdir/src/base/strict_math.h"]])], [],
    [AC_MSG_ERROR([fast floating point gives wrong results, and could not be turned off;
leave its flags out of CC, CFLAGS and CPPFLAGS])])
])

dnl CZ_ENABLE_X86_KERNELS
dnl The tuned kernel is compiled once for each instruction set and chosen at run time.
AC_DEFUN([CZ_ENABLE_X86_KERNELS], [
AC_ARG_ENABLE([x86-kernels],
    [AS_HELP_STRING([--disable-x86-kernels], [leave out the AVX2 and AVX-512 kernels])])
x86_kernels=no
AS_IF([test "$enable_x86_kernels" != no], [
    x86_kernels=yes
    CZ_TRY_FLAGS([-mavx2 -mfma], [__x86_64__ && __AVX2__], [x86_kernels=no])
    CZ_TRY_FLAGS([-mavx512f -mavx512dq -mavx512vl -mfma], [__AVX512VL__], [x86_kernels=no])
])
AS_IF([test "$x86_kernels" = yes],
      [AC_DEFINE([CZ_X86_KERNELS], [1], [Build the AVX2 and AVX-512 kernels.])],
      [test "$enable_x86_kernels" = yes],
      [AC_MSG_ERROR([$CC cannot build the x86 kernels; leave out --enable-x86-kernels])])
AM_CONDITIONAL([X86_KERNELS], [test "$x86_kernels" = yes])
])

dnl CZ_ENABLE_WERROR
dnl Off by default, so that a newer compiler's new warning never stops a user's build.
AC_DEFUN([CZ_ENABLE_WERROR], [
AC_ARG_ENABLE([werror],
    [AS_HELP_STRING([--enable-werror], [turn on strict warnings, and make them errors])])
WARNING_CFLAGS="-Wall -Wextra"
AS_IF([test "$enable_werror" = yes], [
    AS_VAR_APPEND([WARNING_CFLAGS], [" -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes"])
    AS_VAR_APPEND([WARNING_CFLAGS], [" -Wmissing-prototypes -Wundef -Werror"])
])
AC_SUBST([WARNING_CFLAGS])
])

dnl CZ_ENABLE_SANITIZERS
dnl Any finding ends the program. GCC's "undefined" leaves out conversions that overflow.
AC_DEFUN([CZ_ENABLE_SANITIZERS], [
AC_ARG_ENABLE([sanitizers],
    [AS_HELP_STRING([--enable-sanitizers], [check addresses and undefined behaviour at run time])])
AS_IF([test "$enable_sanitizers" = yes], [
    SANITIZER_FLAGS="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
    AS_VAR_APPEND([SANITIZER_FLAGS], [" -fno-omit-frame-pointer"])
])
AC_SUBST([SANITIZER_FLAGS])
])
