/* For libFuzzer: any bytes are read and audited, or refused. scripts/fuzz builds and runs it. */
#include "import/reader/read.h"
#include "io/text_file.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const requests[] = {NULL, NULL, "word,period,stability",
                                           "period=1,stability=2,stability=3"};
    static cz_results warnings;
    char reading[CZ_TEXT_SIZE];
    cz_cycle_list list;
    cz_completeness completeness;
    cz_error error;
    char *text = cz_text_decode(bytes, size);
    warnings.warning_count = 0;
    if (text && cz_cycle_list_parse(text, "t", requests[size % 4], &list, reading, &warnings,
                                    &error) == CZ_OK) {
        cz_cycle_list_audit(&list, &completeness, &warnings, &error);
        cz_cycle_list_free(&list);
    }
    free(text);
    return 0;
}
