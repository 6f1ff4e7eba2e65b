libinternal_la_SOURCES += \
	%D%/keys.h \
	%D%/orbit.c %D%/orbit.h \
	%D%/plain.c %D%/plain.h \
	%D%/search.c %D%/search.h \
	%D%/solve.h \
	%D%/suffixes.c %D%/suffixes.h \
	%D%/tuned.c %D%/tuned.h
