libinternal_la_SOURCES += \
	%D%/anomalous.c %D%/axis.c %D%/axis.h %D%/convergence.c %D%/curves.c %D%/draw.c \
	%D%/expansion.c %D%/figure.c %D%/figure.h %D%/kinds.h %D%/map.c %D%/plot.c %D%/scaling.c \
	%D%/scaling_table.c %D%/scaling_table.h %D%/text.c %D%/text.h %D%/trends.c %D%/write.c
