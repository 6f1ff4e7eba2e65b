libinternal_la_SOURCES += \
	%D%/branches.c %D%/branches.h %D%/callbacks.c %D%/paper.c %D%/paper.h \
	%D%/survey/discover.c %D%/survey/discover.h %D%/survey/ergodic.c %D%/survey/expanding.c \
	%D%/survey/exponent.c %D%/survey/marginal.c %D%/survey/observable.c %D%/survey/samples.c \
	%D%/survey/setback.c %D%/survey/slopes.c %D%/survey/split.c %D%/survey/survey.h
