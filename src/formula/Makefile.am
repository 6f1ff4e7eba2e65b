libinternal_la_SOURCES += \
	%D%/endless.c %D%/endless.h %D%/evaluate.c %D%/evaluate.h %D%/evaluate_generic.h \
	%D%/functions.c %D%/functions.h %D%/map.c %D%/map.h %D%/parse.c %D%/parse.h \
	%D%/pieces.c %D%/pieces.h %D%/program.c %D%/program.h %D%/system.c %D%/system.h \
	%D%/token.c %D%/token.h
