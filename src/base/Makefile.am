libinternal_la_SOURCES += \
	%D%/array.c %D%/array.h %D%/batch.h %D%/clock.h %D%/fail.c %D%/fail.h \
	%D%/gsl_guard.c %D%/gsl_guard.h %D%/prefix.h %D%/progress.h %D%/root.c %D%/root.h \
	%D%/strict_math.h %D%/truncation.h %D%/units.c %D%/units.h %D%/utf8.h %D%/vector.h

# The hot loops, compiled once for each instruction set and chosen at run time.
vector_sources = src/search/tuned/solve.c src/expansion/deposit.c
libinternal_la_SOURCES += $(vector_sources)
if X86_KERNELS
noinst_LTLIBRARIES += libavx2.la libavx512.la
libinternal_la_LIBADD += libavx2.la libavx512.la
libavx2_la_SOURCES = $(vector_sources)
libavx2_la_CFLAGS = $(AM_CFLAGS) -DCZ_ISA_AVX2 -mavx2 -mfma
libavx512_la_SOURCES = $(vector_sources)
libavx512_la_CFLAGS = $(AM_CFLAGS) -DCZ_ISA_AVX512 -mavx512f -mavx512dq -mavx512vl -mfma
endif
