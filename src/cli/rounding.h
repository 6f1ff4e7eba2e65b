/* Numbers as people read them. */
#ifndef CZ_CLI_ROUNDING_H
#define CZ_CLI_ROUNDING_H

typedef struct {
    char text[64];
} cli_digits;

/* As 0.12696883(2): the value to the last digit of its error. The error is rounded up, to one
 * digit, or to two if the first is 1. A value with no error is given in full. */
cli_digits cli_round_to_error(double value, double error);

/* The fewest digits that read back as the same double. */
cli_digits cli_shortest(double value);

/* As 0.25 s, 42 s, 3 min 05 s or 26 h 10 min. */
cli_digits cli_duration(double seconds);

#endif
