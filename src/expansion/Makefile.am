libinternal_la_SOURCES += \
	%D%/channels.c %D%/channels.h %D%/cofactors.c %D%/cofactors.h \
	%D%/composites.c %D%/composites.h %D%/deposit.h %D%/dirichlet.c %D%/dirichlet.h \
	%D%/expander.c %D%/expander.h %D%/exponential.h %D%/lengths.c %D%/lengths.h \
	%D%/listed.c %D%/listed.h %D%/tally.c %D%/tally.h %D%/terms.h %D%/totals.c %D%/totals.h
