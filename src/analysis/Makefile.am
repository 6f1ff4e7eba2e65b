libinternal_la_SOURCES += \
	%D%/analyse.c \
	%D%/averages.c %D%/averages.h \
	%D%/by_length.c %D%/by_length.h \
	%D%/carry.c %D%/carry.h \
	%D%/determinant.c %D%/determinant.h \
	%D%/direct.c %D%/direct.h \
	%D%/extrapolate.c %D%/extrapolate.h \
	%D%/gamma.c %D%/gamma.h \
	%D%/grid.c %D%/grid.h \
	%D%/hyperbolic.c %D%/hyperbolic.h \
	%D%/ladder.c %D%/ladder.h \
	%D%/limit.c %D%/limit.h \
	%D%/pick.c %D%/pick.h \
	%D%/results.c %D%/results.h \
	%D%/resum.c %D%/resum.h \
	%D%/scan.c %D%/scan.h \
	%D%/settle.c %D%/settle.h \
	%D%/sums.c %D%/sums.h \
	%D%/theory.c %D%/theory.h
