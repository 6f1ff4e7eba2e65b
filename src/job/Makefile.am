libinternal_la_SOURCES += \
	%D%/allowance.c %D%/allowance.h %D%/check.c %D%/check.h %D%/job.h \
	%D%/memory.c %D%/memory.h %D%/merge.c %D%/operator.c %D%/outcome.c %D%/outcome.h \
	%D%/plan.c %D%/run.c %D%/setup.c %D%/short_cycles.c %D%/short_cycles.h %D%/sweep.c \
	%D%/sweep_record.c %D%/sweep_record.h %D%/transition.c %D%/transition.h \
	%D%/vary.c %D%/vary.h %D%/worker.c %D%/worker.h
