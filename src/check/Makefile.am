libcyclezeta_la_SOURCES += \
	%D%/moments.c %D%/moments.h \
	%D%/operator.c \
	%D%/passage.c %D%/passage.h \
	%D%/simulate.c \
	%D%/tail.c %D%/tail.h \
	%D%/trajectory.c %D%/trajectory.h
