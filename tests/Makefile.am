unit_tests = \
	%D%/unit/test_allowance \
	%D%/unit/test_capacity \
	%D%/unit/test_cli_text \
	%D%/unit/test_damage \
	%D%/unit/test_discover \
	%D%/unit/test_error_bars \
	%D%/unit/test_extrapolate \
	%D%/unit/test_formula \
	%D%/unit/test_gamma \
	%D%/unit/test_import \
	%D%/unit/test_laws \
	%D%/unit/test_library \
	%D%/unit/test_operator \
	%D%/unit/test_pruned \
	%D%/unit/test_random_maps \
	%D%/unit/test_reader \
	%D%/unit/test_record \
	%D%/unit/test_resum \
	%D%/unit/test_scan \
	%D%/unit/test_search \
	%D%/unit/test_simulate

end_to_end_tests = \
	%D%/e2e/anomalous.sh \
	%D%/e2e/averages.sh \
	%D%/e2e/build.sh \
	%D%/e2e/can-fail.sh \
	%D%/e2e/curves.sh \
	%D%/e2e/cycles.sh \
	%D%/e2e/examples.sh \
	%D%/e2e/formats.sh \
	%D%/e2e/gamma.sh \
	%D%/e2e/import.sh \
	%D%/e2e/install.sh \
	%D%/e2e/launch.sh \
	%D%/e2e/lengths.sh \
	%D%/e2e/maps.sh \
	%D%/e2e/operator.sh \
	%D%/e2e/plan.sh \
	%D%/e2e/plot.sh \
	%D%/e2e/python.sh \
	%D%/e2e/ranks.sh \
	%D%/e2e/refusals.sh \
	%D%/e2e/resum.sh \
	%D%/e2e/run.sh \
	%D%/e2e/scaling.sh \
	%D%/e2e/simulate.sh \
	%D%/e2e/slurm.sh \
	%D%/e2e/stages.sh \
	%D%/e2e/sweep.sh \
	%D%/e2e/tables.sh \
	%D%/e2e/textbook.sh \
	%D%/e2e/trust.sh \
	%D%/e2e/usage.sh

TESTS += $(end_to_end_tests)
EXTRA_DIST += $(end_to_end_tests) %D%/e2e/lib.sh %D%/data %D%/unit/reference.h
EXTRA_DIST += %D%/e2e/cluster.sh %D%/e2e/held-rank.sh %D%/leaks.supp %D%/callers %D%/fuzz

if HAVE_CMOCKA
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
%C%_unit_test_cli_text_SOURCES = %D%/unit/test_cli_text.c \
	src/cli/json.c src/cli/number.c src/cli/rounding.c src/cli/shell.c
endif
