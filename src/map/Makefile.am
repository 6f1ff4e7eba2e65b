libinternal_la_SOURCES += \
	%D%/branches.c %D%/branches.h %D%/callbacks.c %D%/paper.c %D%/paper.h \
	%D%/recast/iterate.c %D%/recast/recast.c %D%/recast/recast.h %D%/recast/slow.c \
	%D%/recast/unfold.c \
	%D%/survey/discover.c %D%/survey/discover.h %D%/survey/ergodic.c %D%/survey/expanding.c \
	%D%/survey/exponent.c %D%/survey/fates.c %D%/survey/fates.h %D%/survey/feed.c \
	%D%/survey/marginal.c %D%/survey/observable.c %D%/survey/samples.c %D%/survey/setback.c \
	%D%/survey/sharp.c %D%/survey/slopes.c %D%/survey/split.c %D%/survey/survey.h
