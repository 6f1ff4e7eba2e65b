libinternal_la_SOURCES += \
	%D%/analyse.c %D%/analyse.h %D%/averages.c %D%/averages.h %D%/carry.c %D%/carry.h \
	%D%/comb.c %D%/comb.h %D%/gamma.c %D%/gamma.h %D%/ladder.c %D%/ladder.h \
	%D%/stable.c %D%/stable.h %D%/tables.c %D%/tables.h \
	%D%/anomalous/anomalous.c %D%/anomalous/anomalous.h \
	%D%/anomalous/tail.c %D%/anomalous/tail.h \
	%D%/extrapolation/extrapolate.c %D%/extrapolation/extrapolate.h \
	%D%/extrapolation/limit.c %D%/extrapolation/limit.h \
	%D%/floor/floor.c %D%/floor/floor.h %D%/floor/horizon.c %D%/floor/horizon.h \
	%D%/hyperbolic/determinant.c %D%/hyperbolic/determinant.h \
	%D%/hyperbolic/hyperbolic.c %D%/hyperbolic/hyperbolic.h \
	%D%/hyperbolic/settle.c %D%/hyperbolic/settle.h \
	%D%/hyperbolic/spectral.c %D%/hyperbolic/spectral.h \
	%D%/scan/by_length.c %D%/scan/by_length.h %D%/scan/direct.c %D%/scan/direct.h \
	%D%/scan/grid.c %D%/scan/grid.h %D%/scan/pick.c %D%/scan/pick.h \
	%D%/scan/resum.c %D%/scan/resum.h %D%/scan/scan.c %D%/scan/scan.h
