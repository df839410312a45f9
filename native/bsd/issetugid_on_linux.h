// Supplies the one function that Linux lacks, so that the tests can build this back end there.
#pragma once

#include <sys/auxv.h>

inline int issetugid() { return getauxval(AT_SECURE) != 0; }
