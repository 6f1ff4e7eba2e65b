libinternal_la_SOURCES += \
	%D%/bias.c %D%/bias.h %D%/growth.c %D%/growth.h %D%/moments.c %D%/moments.h \
	%D%/simulate.c %D%/trajectory.c %D%/trajectory.h
