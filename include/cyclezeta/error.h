/* How the library reports failure. It never prints and never exits. */
#ifndef CYCLEZETA_ERROR_H
#define CYCLEZETA_ERROR_H

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    CZ_OK = 0,
    CZ_FAILED,    /* the request was sound, but memory, the disk or a rank let it down */
    CZ_BAD_INPUT, /* the request cannot be met as it stands */
    CZ_STOPPED,   /* a run ended early, as asked, and saved a checkpoint */
} cz_status;

enum { CZ_MESSAGE_SIZE = 1024 };

/* Filled by any call that returns something other than CZ_OK. The message names the cause and the
 * cure, and has no final newline. A caller that wants only the status may pass NULL for it. */
typedef struct {
    cz_status status;
    char message[CZ_MESSAGE_SIZE];
} cz_error;

#ifdef __cplusplus
}
#endif

#endif
