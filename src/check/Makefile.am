libinternal_la_SOURCES += \
	%D%/averages.c %D%/averages.h \
	%D%/bias.c %D%/bias.h \
	%D%/growth.c %D%/growth.h \
	%D%/moments.c %D%/moments.h \
	%D%/nodes.c %D%/nodes.h \
	%D%/operator.c \
	%D%/simulate.c \
	%D%/tail.c %D%/tail.h \
	%D%/trajectory.c %D%/trajectory.h \
	%D%/transfer.c %D%/transfer.h
