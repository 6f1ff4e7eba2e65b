libcyclezeta_la_SOURCES += %D%/memory.c %D%/memory.h %D%/run.c %D%/worker.c %D%/worker.h
