libcyclezeta_la_SOURCES += \
	%D%/operator.c \
	%D%/passage.c %D%/passage.h \
	%D%/tail.c %D%/tail.h
