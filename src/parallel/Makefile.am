libinternal_la_SOURCES += \
	%D%/collective.h %D%/dispatch.c %D%/dispatch.h %D%/launcher.c %D%/launcher.h \
	%D%/node.c %D%/node.h %D%/sum.c %D%/world.c
