libcyclezeta_la_SOURCES += \
	%D%/alphabet.c %D%/alphabet.h \
	%D%/branches.c %D%/branches.h \
	%D%/chebyshev.c %D%/chebyshev.h \
	%D%/laminar.c %D%/laminar.h \
	%D%/paper.c
