// Defines issetugid, which Linux lacks, so that the tests can build the code for macOS and the BSDs
// on Linux.
#pragma once

#include <sys/auxv.h>

inline int issetugid() { return getauxval(AT_SECURE) != 0; }
