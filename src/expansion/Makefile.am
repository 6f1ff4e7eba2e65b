libcyclezeta_la_SOURCES += %D%/expansion.c
