# shellcheck shell=sh
# For a build with --enable-sanitizers. A finding gives an exit status that no test expects.
export ASAN_OPTIONS=exitcode=86:allocator_may_return_null=1
export UBSAN_OPTIONS=exitcode=86:print_stacktrace=1
export LSAN_OPTIONS="suppressions='${top_srcdir:?}/tests/leaks.supp':print_suppressions=0"
# Open MPI's plug-ins have no frame pointers, so only the slow unwinder traces a leak back to MPI.
export OMPI_MCA_mca_base_env_list="ASAN_OPTIONS=$ASAN_OPTIONS:fast_unwind_on_malloc=0"
