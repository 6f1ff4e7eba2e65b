libcyclezeta_la_SOURCES += %D%/fail.c %D%/fail.h
