libinternal_la_SOURCES += \
	%D%/curves.c %D%/curves.h %D%/expansion.c %D%/law.c %D%/law.h %D%/match.c \
	%D%/quantities.c %D%/quantities.h %D%/record.c %D%/record.h %D%/results.c %D%/results.h \
	%D%/theory.c %D%/theory.h %D%/warnings.c
