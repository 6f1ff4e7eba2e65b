EXTRA_DIST += %D%/data %D%/unit/reference.h

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_record
TESTS += %D%/unit/test_record
%C%_unit_test_record_LDADD = $(LDADD) $(HDF5_LIBS)
endif
check_PROGRAMS += %D%/unit/test_resum %D%/unit/test_scan
TESTS += %D%/unit/test_resum %D%/unit/test_scan

if HAVE_CMOCKA
check_PROGRAMS += %D%/unit/test_search
TESTS += %D%/unit/test_search
endif
