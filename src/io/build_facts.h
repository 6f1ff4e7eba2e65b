/* Defined in a source that make writes with scripts/build-facts. */
#ifndef CZ_IO_BUILD_FACTS_H
#define CZ_IO_BUILD_FACTS_H

extern const char cz_build_commit[];
extern const char cz_build_compiler[];
extern const char cz_build_flags[];

#endif
