libinternal_la_SOURCES += \
	%D%/expansion.c \
	%D%/results.c %D%/results.h
