libcyclezeta_la_SOURCES += \
	%D%/job.h \
	%D%/memory.c %D%/memory.h \
	%D%/merge.c \
	%D%/outcome.c %D%/outcome.h \
	%D%/plan.c \
	%D%/run.c \
	%D%/setup.c \
	%D%/worker.c %D%/worker.h
