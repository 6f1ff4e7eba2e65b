/* Writes one JSON object as it goes. */
#ifndef CZ_CLI_JSON_H
#define CZ_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Set the stream and zero the rest. */
typedef struct {
    FILE *stream;
    int depth;
    int row_depth;  /* of the open row, or 0 */
    bool has_items; /* whether the innermost object or array has any yet */
} cli_json;

/* Throughout, `key` is NULL for the outermost object and inside an array. */
void cli_json_begin_object(cli_json *json, const char *key);
void cli_json_begin_row(cli_json *json, const char *key); /* an object kept on one line */
void cli_json_end_object(cli_json *json);
void cli_json_begin_array(cli_json *json, const char *key);
void cli_json_end_array(cli_json *json);

/* Bytes that are not UTF-8 become U+FFFD. */
void cli_json_text(cli_json *json, const char *key, const char *text);
/* With 17 digits, so that it reads back exactly; null if it is not finite. */
void cli_json_number(cli_json *json, const char *key, double number);
void cli_json_numbers(cli_json *json, const char *key, const double *numbers, int count);
void cli_json_integer(cli_json *json, const char *key, int64_t integer);
void cli_json_boolean(cli_json *json, const char *key, bool truth);

#endif
