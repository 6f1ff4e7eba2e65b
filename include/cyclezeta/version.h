/* The version of these headers, and of the library that is loaded. */
#ifndef CYCLEZETA_VERSION_H
#define CYCLEZETA_VERSION_H

#ifdef __cplusplus
extern "C" {
#endif

#define CZ_VERSION "0.2.0"
#define CZ_VERSION_MAJOR 0
#define CZ_VERSION_MINOR 2
#define CZ_VERSION_PATCH 0

/* The CZ_VERSION with which the library was built. */
const char *cz_version(void);

#ifdef __cplusplus
}
#endif

#endif
