libinternal_la_SOURCES += \
	%D%/collective.h %D%/dispatch.c %D%/dispatch.h %D%/world.c
