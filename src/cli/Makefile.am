bin_PROGRAMS += cyclezeta
cyclezeta_LDADD = libinternal.la
cyclezeta_SOURCES = \
	%D%/analysis_options.c \
	%D%/command.h \
	%D%/commands.c \
	%D%/cycles.c \
	%D%/groups.h \
	%D%/help.c %D%/help.h \
	%D%/import.c \
	%D%/json.c %D%/json.h \
	%D%/main.c \
	%D%/map_options.c \
	%D%/merge.c \
	%D%/number.c %D%/number.h \
	%D%/operator.c \
	%D%/options.c %D%/options.h \
	%D%/output.c %D%/output.h \
	%D%/output_options.c \
	%D%/plan.c \
	%D%/plot.c \
	%D%/progress.c %D%/progress.h \
	%D%/report.c %D%/report.h \
	%D%/report_json.c \
	%D%/report_map.c \
	%D%/report_sweep.c %D%/report_sweep.h \
	%D%/report_table.c \
	%D%/report_text.c \
	%D%/resum.c \
	%D%/rounding.c %D%/rounding.h \
	%D%/run.c \
	%D%/shell.c %D%/shell.h \
	%D%/show.c \
	%D%/simulate.c \
	%D%/stages.c %D%/stages.h \
	%D%/suggest.c %D%/suggest.h \
	%D%/sweep.c

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/cyclezeta

# Written by running the program, which a cross build cannot do.
if NATIVE
man_MANS = cyclezeta.1
CLEANFILES += cyclezeta.1
cyclezeta.1: cyclezeta$(EXEEXT) scripts/man-page
	$(AM_V_GEN)$(srcdir)/scripts/man-page ./cyclezeta$(EXEEXT) >$@.new && mv $@.new $@
endif
