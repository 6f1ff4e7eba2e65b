libinternal_la_SOURCES += \
	%D%/components.c %D%/components.h %D%/import.c %D%/lengths.c %D%/lengths.h \
	%D%/primes.c %D%/primes.h %D%/spectra.c %D%/spectra.h \
	%D%/audit/absent.c %D%/audit/absent.h %D%/audit/audit.c \
	%D%/audit/extent.c %D%/audit/extent.h %D%/audit/findings.c %D%/audit/findings.h \
	%D%/audit/gaps.c %D%/audit/gaps.h %D%/audit/outliers.c %D%/audit/outliers.h \
	%D%/audit/points.c %D%/audit/points.h %D%/audit/powers.c %D%/audit/powers.h \
	%D%/audit/words.c %D%/audit/words.h \
	%D%/reader/columns.c %D%/reader/columns.h %D%/reader/complex.c %D%/reader/complex.h \
	%D%/reader/dress.c %D%/reader/dress.h %D%/reader/fill.c %D%/reader/fill.h \
	%D%/reader/fill_stability.c %D%/reader/fill_words.c \
	%D%/reader/filler.c %D%/reader/filler.h %D%/reader/guess.c %D%/reader/guess.h \
	%D%/reader/itinerary.c %D%/reader/itinerary.h %D%/reader/numeral.c %D%/reader/numeral.h \
	%D%/reader/read.c %D%/reader/read.h %D%/reader/roles.c %D%/reader/roles.h \
	%D%/reader/rows.c %D%/reader/rows.h %D%/reader/shape.c %D%/reader/shape.h
