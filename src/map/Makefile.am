libinternal_la_SOURCES += \
	%D%/alphabet.c %D%/alphabet.h \
	%D%/branches.c %D%/branches.h \
	%D%/callbacks.c \
	%D%/chebyshev.c %D%/chebyshev.h \
	%D%/discover.c %D%/discover.h %D%/survey.h \
	%D%/ergodic.c %D%/expanding.c %D%/exponent.c %D%/marginal.c \
	%D%/observable.c %D%/samples.c %D%/slopes.c %D%/split.c \
	%D%/laminar.c %D%/laminar.h \
	%D%/paper.c %D%/paper.h
