libinternal_la_SOURCES += \
	%D%/curves.c %D%/curves.h %D%/density.c %D%/density.h %D%/growth.c %D%/growth.h \
	%D%/matrix.c %D%/matrix.h %D%/mesh.c %D%/mesh.h %D%/nodes.c %D%/nodes.h %D%/operator.c \
	%D%/passages.c %D%/passages.h %D%/results.h %D%/returns.c %D%/returns.h \
	%D%/solution.c %D%/solution.h %D%/steps.c %D%/steps.h %D%/tail.c %D%/tail.h \
	%D%/transfer.c %D%/transfer.h
