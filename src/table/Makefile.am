libinternal_la_SOURCES += \
	%D%/audit.c %D%/audit.h %D%/audit_absent.c %D%/audit_extent.c %D%/audit_findings.c \
	%D%/audit_powers.c %D%/audit_words.c \
	%D%/columns.c %D%/columns.h \
	%D%/dress.c %D%/dress.h \
	%D%/fill.c %D%/fill.h \
	%D%/itinerary.c %D%/itinerary.h \
	%D%/numeral.c %D%/numeral.h \
	%D%/read.c %D%/read.h \
	%D%/roles.c %D%/roles.h \
	%D%/rows.c %D%/rows.h \
	%D%/shape.c %D%/shape.h
