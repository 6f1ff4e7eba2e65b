libinternal_la_SOURCES += \
	%D%/arrivals.c %D%/arrivals.h %D%/finder.c %D%/finder.h %D%/forward.c %D%/forward.h \
	%D%/listing.c %D%/listing.h %D%/orbit.c %D%/orbit.h %D%/plain.c %D%/plain.h \
	%D%/search.c %D%/search.h \
	%D%/tuned/alphabet.c %D%/tuned/alphabet.h %D%/tuned/chebyshev.c %D%/tuned/chebyshev.h \
	%D%/tuned/keys.h %D%/tuned/laminar.c %D%/tuned/laminar.h \
	%D%/tuned/metric.c %D%/tuned/metric.h %D%/tuned/partition.c %D%/tuned/partition.h \
	%D%/tuned/prefixes.c %D%/tuned/prefixes.h %D%/tuned/routes.c %D%/tuned/routes.h \
	%D%/tuned/solve.h %D%/tuned/suffixes.c %D%/tuned/suffixes.h \
	%D%/tuned/words.c %D%/tuned/words.h
