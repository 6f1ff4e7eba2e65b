EXTRA_DIST += %D%/data %D%/unit/reference.h

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_record
TESTS += %D%/unit/test_record
%C%_unit_test_record_LDADD = $(LDADD) $(HDF5_LIBS)
endif

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_resum %D%/unit/test_scan
TESTS += %D%/unit/test_resum %D%/unit/test_scan
endif

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_search %D%/unit/test_extrapolate
TESTS += %D%/unit/test_search %D%/unit/test_extrapolate
endif

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_cli_text
TESTS += %D%/unit/test_cli_text
tests_unit_test_cli_text_SOURCES = %D%/unit/test_cli_text.c \
	src/cli/json.c src/cli/number.c src/cli/rounding.c src/cli/shell.c
endif

end_to_end_tests = %D%/e2e/cycles.sh %D%/e2e/ranks.sh %D%/e2e/refusals.sh %D%/e2e/resum.sh \
	%D%/e2e/run.sh %D%/e2e/usage.sh
TESTS += $(end_to_end_tests)
EXTRA_DIST += $(end_to_end_tests) %D%/e2e/lib.sh
check_PROGRAMS += %D%/unit/test_resum %D%/unit/test_scan %D%/unit/test_error_bars
TESTS += %D%/unit/test_resum %D%/unit/test_scan %D%/unit/test_error_bars

TESTS += %D%/e2e/operator.sh
EXTRA_DIST += %D%/e2e/operator.sh
if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_operator
TESTS += %D%/unit/test_operator
endif HAVE_CMOCKA

TESTS += %D%/e2e/plan.sh
EXTRA_DIST += %D%/e2e/plan.sh
