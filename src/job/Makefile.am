libcyclezeta_la_SOURCES += %D%/memory.c %D%/memory.h %D%/plan.c %D%/run.c \
	%D%/worker.c %D%/worker.h
