bin_PROGRAMS += cyclezeta
cyclezeta_LDADD = libinternal.la
cyclezeta_SOURCES = \
	%D%/analysis_options.c %D%/command.h %D%/commands.c %D%/curve_options.c %D%/cycles.c \
	%D%/earlier.c %D%/earlier.h %D%/groups.h %D%/help.c %D%/help.h %D%/import.c \
	%D%/json.c %D%/json.h %D%/main.c %D%/map_options.c %D%/merge.c %D%/number.c %D%/number.h \
	%D%/operator.c %D%/options.c %D%/options.h %D%/output.c %D%/output.h \
	%D%/output_options.c %D%/plan.c %D%/plot.c %D%/progress.c %D%/progress.h %D%/resum.c \
	%D%/rounding.c %D%/rounding.h %D%/run.c %D%/shell.c %D%/shell.h %D%/show.c \
	%D%/simulate.c %D%/stages.c %D%/stages.h %D%/suggest.c %D%/suggest.h %D%/sweep.c \
	%D%/report/forms.h %D%/report/object.c %D%/report/parts.c %D%/report/parts.h \
	%D%/report/report.c %D%/report/report.h %D%/report/subject.c %D%/report/sweep.c \
	%D%/report/text.c

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/cyclezeta

# Written by running the program, which a cross build cannot do.
if NATIVE
man_MANS = cyclezeta.1
CLEANFILES += cyclezeta.1
cyclezeta.1: cyclezeta$(EXEEXT) scripts/man-page
	$(AM_V_GEN)$(srcdir)/scripts/man-page ./cyclezeta$(EXEEXT) >$@.new && mv $@.new $@
endif
